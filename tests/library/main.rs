//! The library through its Rust API, in one program so that it is linked once.

mod random;
mod reference;
mod support;
