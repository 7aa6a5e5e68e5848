//! The published files of `../shared/data`.

use std::ops::Range;

use crate::support::{Desk, assert_near, assert_reads, numbers, real_file};

/// The numbers in some columns of some lines, both counted from 0.
fn cut(file: &[u8], lines: Range<usize>, columns: Range<usize>) -> Vec<Vec<f64>> {
    let row = |line: &str| {
        let cells: Vec<_> = line.split([' ', '\t', ',']).filter(|cell| !cell.is_empty()).collect();
        cells[columns.clone()].iter().map(|cell| cell.parse().unwrap()).collect()
    };
    str::from_utf8(file).unwrap().lines().take(lines.end).skip(lines.start).map(row).collect()
}

#[test]
fn each_file_of_points_gives_the_curve_of_its_rows() {
    for (name, first_line, count, columns, merged) in [
        ("airfoils/ag24.dat", 1, 160, 0..2, 0),
        ("airfoils/clarky.dat", 1, 121, 0..2, 0),
        ("airfoils/e231.dat", 1, 65, 0..2, 0),
        ("airfoils/e337.dat", 1, 73, 0..2, 1),
        ("airfoils/nasasc2-0714.dat", 3, 97, 0..2, 0),
        ("airfoils/s1223.dat", 1, 300, 0..2, 0),
        ("tracks/Monza.csv", 1, 1159, 0..2, 0),
        ("tracks/Norisring.csv", 1, 460, 0..2, 0),
        ("trajectories/freiburg1_xyz-groundtruth.txt", 3, 3000, 1..4, 0),
    ] {
        let Some(file) = real_file(name) else { continue };
        assert_reads(
            &file,
            "",
            &cut(&file, first_line..first_line + count, columns.clone()).concat(),
            columns.len(),
        );
        let summary = Desk::with(file).json("fit input");
        assert!(summary["points"] == count && summary["merged"] == merged, "{name}: {summary}");
    }
}

#[test]
fn the_lednicer_file_with_swapped_counts_is_one_outline() {
    let Some(file) = real_file("airfoils/e850.dat") else { return };
    let outline: Vec<_> =
        cut(&file, 3..38, 0..2).into_iter().rev().chain(cut(&file, 40..72, 0..2)).flatten().collect();
    assert_reads(file, "", &outline, 2);
}

#[test]
fn the_damaged_airfoil_is_refused_for_each_of_its_faults() {
    let Some(file) = real_file("airfoils/naca4412.dat") else { return };
    let mut text = String::from_utf8(file).unwrap();
    for (line, fault, mended) in
        [(2, "......", "0.0"), (3, "(0.0013)", "0.0013"), (37, "(-0.0013)", "-0.0013"), (38, "10000", "1.0")]
    {
        Desk::with(&text).refuses(
            "fit input",
            1,
            &[&format!("input, line {line}:"), fault, "correct the row"],
        );
        text = text.replace(fault, mended);
    }
    assert_eq!(Desk::with(text).json("fit input")["points"], 37);
}

#[test]
fn each_drawing_is_converted_within_its_bound() {
    for (name, curves) in [("dxf/arcs-as-splines.dxf", 3), ("dxf/splines.dxf", 2), ("dxf/issue27b.dxf", 2)] {
        let Some(file) = real_file(name) else { continue };
        let desk = Desk::with(file);
        let summary = desk.json("convert input --tolerance 1e-4 --max-pieces 500 -o out.dxf");
        let bound = summary["error_bound"].as_f64().unwrap();
        assert!(summary["curves"] == curves && bound <= 1e-4, "{name}: {summary}");
        desk.peer(&format!("compare input out.dxf {bound} 3"));
    }
}

#[test]
fn fit_points_alone_give_the_control_points_that_the_cad_program_saved_with_them() {
    let Some(file) = real_file("dxf/splines.dxf") else { return };
    let text = String::from_utf8(file).unwrap();
    let lines: Vec<_> = text.lines().map(str::trim).collect();
    let second = lines.iter().rposition(|&line| line == "SPLINE").unwrap() - 1;
    let (first, is_derived) = (lines[..second].chunks(2), ["10", "20", "30", "40", "72", "73"]);
    let saved: Vec<f64> = first
        .clone()
        .filter(|tag| is_derived[..3].contains(&tag[0]))
        .map(|tag| tag[1].parse().unwrap())
        .collect();
    let stripped: Vec<_> = first.filter(|tag| !is_derived.contains(&tag[0])).flatten().copied().collect();
    let curve = &Desk::with(stripped.join("\n") + "\n0\nENDSEC\n").written("convert input")["curves"][0];
    assert_near(&numbers(&curve["control_points"]), &saved, 1e-8);
}
