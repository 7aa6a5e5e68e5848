//! Exit statuses, streams and files.

use std::fs::{self, File};

use crate::support::Desk;

const POINTS: &str = "0,0\n1,2\n3,1\n";

#[test]
fn help_has_examples() {
    for line in ["--help", "fit --help", "convert --help"] {
        assert!(Desk::with("").run(line).contains("Examples:\n  knotwork "));
    }
}

#[test]
fn bad_usage_has_status_2_and_is_found_before_reading() {
    let desk = Desk::with("");
    for (line, words) in [
        ("", "Usage"),
        ("fit", "<FILE>"),
        ("fit absent --knots 1.5", "from 0 to 1"),
        ("fit absent -o out.png", ".svg"),
        ("fit absent --resample 0 -o out.csv", "--resample"),
        ("fit absent --resample 10000001 -o out.csv", "--resample"),
        ("fit absent --resample 9", "-o"),
        ("fit absent --method secant", "--knots optimal"),
        ("fit absent --knots optimal --scheme hermite", "--scheme"),
        ("fit absent --scheme hermite --ends natural", "--ends"),
        ("fit absent --times t --knots uniform", "--times"),
        ("fit absent --columns x", "two columns"),
        ("fit absent --tangent 1", "colon"),
        ("convert absent --tolerance -1", "above 0"),
        ("convert absent --tolerance nan", "above 0"),
        ("convert absent -o out.csv", ".dxf"),
    ] {
        desk.refuses(line, 2, &[words]);
    }
    desk.refuses("fit absent", 1, &["absent", "cannot be read"]);
}

#[test]
fn a_dash_reads_standard_input() {
    let desk = Desk::with(POINTS);
    let output = desk.command("fit -").stdin(File::open(desk.path("input")).unwrap()).output().unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap(), desk.run("fit input"));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (desk, (reader, writer)) = (Desk::with(POINTS), std::io::pipe().unwrap());
    drop(reader);
    let output = desk.command("fit input").stdout(writer).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn the_input_is_never_written_over() {
    let desk = Desk::with(POINTS);
    fs::hard_link(desk.path("input"), desk.path("same.csv")).unwrap();
    desk.refuses("fit same.csv -o ./same.csv", 2, &["is the input"]);
    desk.refuses("fit input -o same.csv", 2, &["is the input"]);
    let piped =
        desk.command("fit - -o same.csv").stdin(File::open(desk.path("input")).unwrap()).output().unwrap();
    assert_eq!(piped.status.code(), Some(2));
    assert_eq!(desk.read("same.csv"), POINTS);
}

#[test]
fn a_failure_leaves_the_old_output_and_no_litter() {
    let desk = Desk::with("1 2 3 4\n5 6 7 9\n");
    fs::write(desk.path("old.svg"), "old").unwrap();
    desk.refuses("fit input --columns 1,2,3,4 -o old.svg", 2, &["2 or 3 coordinates"]);
    desk.refuses("fit input --columns 1,2 -o absent/new.svg", 1, &["cannot write"]);
    assert_eq!(desk.read("old.svg"), "old");
    desk.run("fit input --columns 1,2 -o old.svg");
    assert!(desk.read("old.svg").ends_with("</svg>\n"));
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 2);
}

#[test]
fn an_input_past_the_limit_is_refused() {
    let desk = Desk::with("");
    File::create(desk.path("vast")).unwrap().set_len((1 << 30) + 1).unwrap();
    desk.refuses("fit vast", 1, &["1 GiB"]);
    desk.refuses("convert vast", 1, &["1 GiB"]);
}
