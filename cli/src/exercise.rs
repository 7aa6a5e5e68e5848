//! Runs the commands on bytes in memory for the fuzz targets, and panics on an unsound result.

use std::sync::LazyLock;

use clap::Parser;

use crate::arguments::{Arguments, Command};
use crate::work::Progress;

fn command(line: &str) -> Command {
    Arguments::parse_from(["knotwork"].into_iter().chain(line.split(' '))).command
}

/// Fits any bytes. Their number chooses the options.
pub fn points(bytes: &[u8]) {
    static COMMANDS: LazyLock<[Command; 6]> = LazyLock::new(|| {
        [
            "fit -",
            "fit - --closed -o curve.dxf",
            "fit - --resample 9 -o curve.csv",
            "fit - --columns 2,1 -o curve.json",
            "fit - --times t",
            "fit - -o curve.svg",
        ]
        .map(command)
    });
    output_of(&COMMANDS[bytes.len() % COMMANDS.len()], bytes);
}

/// Converts any bytes, draws them, and converts the result again.
pub fn drawing(bytes: &[u8]) {
    static COMMANDS: LazyLock<[Command; 2]> = LazyLock::new(|| {
        ["convert - --max-pieces 200 -o drawing.dxf", "convert - --max-pieces 200 -o drawing.svg"]
            .map(command)
    });
    let [rewrite, draw] = &*COMMANDS;
    if let Some(rewritten) = output_of(rewrite, bytes) {
        crate::dxf::Source::new(&rewritten).entities().expect("what was written can be read");
        output_of(draw, bytes);
    }
}

fn output_of(command: &Command, bytes: &[u8]) -> Option<Vec<u8>> {
    let file = command.process(bytes, &Progress::hidden()).ok()?.file?;
    if file.starts_with(b"<svg") {
        let svg = str::from_utf8(&file).expect("SVG is UTF-8");
        let mut tags = svg.split('<').filter_map(|rest| Some(rest.split_once('>')?.0));
        assert!(!tags.any(|tag| tag.contains("NaN") || tag.contains("inf")), "the picture is not finite");
    }
    Some(file)
}
