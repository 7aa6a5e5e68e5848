//! The `knotwork` command.

use clap::Parser;

/// Curves through files of points, and polynomial splines for DXF drawings.
#[derive(Parser)]
#[command(name = "knotwork", version, arg_required_else_help = true)]
struct Arguments {}

fn main() {
    Arguments::parse();
}
