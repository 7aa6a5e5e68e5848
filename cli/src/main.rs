//! The `knotwork` command.

fn main() -> std::process::ExitCode {
    knotwork_cli::main()
}
