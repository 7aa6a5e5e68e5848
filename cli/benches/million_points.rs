//! Times the whole command on a million-point CSV file, beside a loop that only parses the file's numbers.

use std::fmt::Write;
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;
use std::{fs, thread};

const POINTS: usize = 1_000_000;
const RUNS: usize = 9;

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("spiral.csv");
    let mut csv = String::from("x,y,z\n");
    for t in (0..POINTS).map(|i| i as f64 / 100.0) {
        let radius = 100.0 + t / 50.0;
        writeln!(csv, "{:.6},{:.6},{:.6}", radius * t.cos(), radius * t.sin(), t / 10.0).unwrap();
    }
    fs::write(&path, &csv).unwrap();

    let parse = || {
        let text = fs::read_to_string(&path).unwrap();
        let cells = text.lines().skip(1).flat_map(|line| line.split(','));
        let numbers: Vec<f64> = cells.map(|cell| cell.parse().unwrap()).collect();
        assert_eq!(black_box(numbers).len(), 3 * POINTS);
    };
    let fit = || {
        let run =
            Command::new(env!("CARGO_BIN_EXE_knotwork")).args(["fit", "--json"]).arg(&path).output().unwrap();
        let summary: serde_json::Value = serde_json::from_slice(&run.stdout).unwrap();
        assert_eq!(summary["pieces"], POINTS - 1);
    };
    // Taking turns spreads any other load on the machine over both.
    let (mut parsing, mut fitting) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..RUNS {
        parsing = parsing.min(seconds(parse));
        fitting = fitting.min(seconds(fit));
    }
    let cores = thread::available_parallelism().map_or(1, usize::from);
    println!("{POINTS} points in 3-D, {:.0} MB of CSV, best of {RUNS} runs", csv.len() as f64 / 1e6);
    println!("parsing the numbers alone, 1 thread: {:4.0} ms", 1e3 * parsing);
    println!(
        "knotwork fit --json, {cores} threads:      {:4.0} ms, {:.2} times as long",
        1e3 * fitting,
        fitting / parsing
    );
}
