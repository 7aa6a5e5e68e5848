//! Builds and runs C programs.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;
use std::{env, fs};

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Cargo writes the C libraries beside this test, from the compilation whose rlib the test links. The copies one
/// folder up are only refreshed by `cargo build`.
pub fn built_library(name: &str) -> PathBuf {
    env::current_exe().unwrap().with_file_name(name)
}

/// Holds the programs, and the shared library under its SONAME.
pub static STAGE: LazyLock<PathBuf> = LazyLock::new(|| {
    let stage = built_library("").parent().unwrap().join("c_abi");
    fs::create_dir_all(&stage).unwrap();
    if let Err(error) = std::os::unix::fs::symlink("../deps/libknotwork.so", stage.join("libknotwork.so.0")) {
        assert_eq!(error.kind(), std::io::ErrorKind::AlreadyExists);
    }
    stage
});

/// A compiler for a standard such as `c99` or `c++11`, with warnings as errors.
pub fn compiler(standard: &str) -> Command {
    let mut command = cc::Build::new()
        .target(env!("KNOTWORK_TARGET"))
        .host(env!("KNOTWORK_TARGET"))
        .cargo_metadata(false)
        .opt_level(1)
        .debug(true)
        .cpp(standard.contains("++"))
        .include(in_repository("include"))
        .get_compiler()
        .to_command();
    command.arg(format!("-std={standard}")).args(["-Wall", "-Wextra", "-Wpedantic", "-Werror"]);
    command
}

pub struct Program(PathBuf);

impl Program {
    /// Runs a compiler that has been given its sources and libraries.
    pub fn build(name: &str, compiler: &mut Command) -> Self {
        let path = STAGE.join(name);
        stdout_of(compiler.arg("-o").arg(&path));
        Self(path)
    }

    pub fn with_shared_library(name: &str, compiler: &mut Command) -> Self {
        Self::build(name, compiler.arg(STAGE.join("libknotwork.so.0")).args(["-lm", "-pthread"]))
    }

    pub fn natively(&self) -> Command {
        staged(Command::new(&self.0))
    }

    /// Fails on any invalid access, and on any block that is lost.
    pub fn under_valgrind(&self) -> Command {
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--quiet", "--error-exitcode=99", "--leak-check=full", "--fair-sched=try"]);
        valgrind.args(["--show-leak-kinds=definite,indirect", "--errors-for-leak-kinds=definite,indirect"]);
        valgrind.arg(&self.0);
        staged(valgrind)
    }
}

/// Keeps an installed Knotwork from being loaded instead.
fn staged(mut command: Command) -> Command {
    command.env("LD_LIBRARY_PATH", &*STAGE).current_dir(&*STAGE);
    command
}

pub fn output_of(command: &mut Command) -> Output {
    let program = command.get_program().to_owned();
    command
        .output()
        .unwrap_or_else(|error| panic!("{program:?}: {error}; `make test` installs what is missing"))
}

/// What a command prints. It must succeed, and leave its error stream empty.
pub fn stdout_of(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = output_of(command);
    assert!(
        status.success() && stderr.is_empty(),
        "{command:?}: {status}\n{}",
        String::from_utf8_lossy(&stderr)
    );
    String::from_utf8_lossy(&stdout).into_owned()
}

/// The library never prints, and neither does a test program that passes.
pub fn passes_silently(command: &mut Command) {
    assert_eq!(stdout_of(command), "");
}
