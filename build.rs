//! Generates the C header into `OUT_DIR`, where a test compares it with `include/`, and names the shared library.

use std::env;
use std::path::PathBuf;

/// Changes only if the ABI breaks, which no release may do.
const ABI_VERSION: u32 = 0;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file("cbindgen.toml")?)
        .with_src("src/ffi/mod.rs")
        .generate()?
        .write_to_file(PathBuf::from(env::var("OUT_DIR")?).join("knotwork.h"));

    match (env::var("CARGO_CFG_TARGET_FAMILY").as_deref(), env::var("CARGO_CFG_TARGET_VENDOR").as_deref()) {
        (_, Ok("apple")) => {
            println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libknotwork.{ABI_VERSION}.dylib");
        }
        (Ok("unix"), _) => println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libknotwork.so.{ABI_VERSION}"),
        _ => {}
    }
    // The tests compile C for the same target.
    println!("cargo::rustc-env=KNOTWORK_TARGET={}", env::var("TARGET")?);
    Ok(())
}
