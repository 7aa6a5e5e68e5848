//! Compiles the C programs of `tests/c` and `c_examples`, and runs them against the library that cargo just built.
//! They rely on glibc, `/proc` and Valgrind.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

mod abi;
mod examples;
mod linking;
mod programs;
mod toolchain;
