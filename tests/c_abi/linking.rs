//! The header in each language, and both ways to link.

use std::fs;
use std::process::Command;

use crate::toolchain::{Program, built_library, compiler, in_repository, passes_silently, stdout_of};

#[test]
fn header_compiles_cleanly_as_c_and_cpp() {
    for (language, standard) in [("c", "c99"), ("c", "c17"), ("c++", "c++11"), ("c++", "c++20")] {
        let mut compiler = compiler(standard);
        compiler.args(["-Wconversion", "-Wshadow", "-Wundef", "-Wcast-qual"]);
        compiler.arg(if language == "c" { "-Wstrict-prototypes" } else { "-Wold-style-cast" });
        compiler.args(["-x", language]).arg(in_repository("tests/c/header.c")).args(["-x", "none"]);
        passes_silently(
            &mut Program::with_shared_library(&format!("header-{standard}"), &mut compiler).natively(),
        );
    }
}

#[test]
fn shared_library_has_its_soname() {
    let dynamic = stdout_of(Command::new("readelf").arg("--dynamic").arg(built_library("libknotwork.so")));
    assert!(dynamic.lines().any(|line| line.contains("(SONAME)") && line.contains("[libknotwork.so.0]")));
}

#[test]
fn static_library_links_with_the_documented_line() {
    let manual = fs::read_to_string(in_repository("docs/errors-and-limits.md")).unwrap();
    let line = manual
        .lines()
        .filter(|line| line.starts_with("cc "))
        .find_map(|line| line.split_once("libknotwork.a "));
    let mut compiler = compiler("c99");
    compiler.arg(in_repository("tests/c/header.c")).arg(built_library("libknotwork.a"));
    let program = Program::build("static", compiler.args(line.unwrap().1.split_whitespace()));
    passes_silently(program.natively().env_remove("LD_LIBRARY_PATH"));
}
