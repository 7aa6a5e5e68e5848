//! Selig and Lednicer files.

use crate::support::{Desk, assert_reads};

const UPPER: [[f64; 2]; 7] =
    [[0.0, 0.0], [0.02, 0.03], [0.1, 0.05], [0.3, 0.07], [0.6, 0.05], [0.8, 0.03], [1.0, 0.001]];
const LOWER: [[f64; 2]; 6] =
    [[0.0, 0.0], [0.02, -0.02], [0.1, -0.03], [0.4, -0.03], [0.7, -0.02], [1.0, -0.001]];

fn rows(points: &[[f64; 2]]) -> String {
    points.iter().map(|[x, y]| format!(" {x:.4} {y:.4}\n")).collect()
}

fn outline() -> Vec<[f64; 2]> {
    UPPER.into_iter().rev().chain(LOWER.into_iter().skip(1)).collect()
}

#[test]
fn selig_files_are_read_under_any_title() {
    let tops = [
        "",
        "NACA 4412\n",
        "4412\n",
        "NACA 63 412\n",
        "63-137\n",
        "2412 modified\n",
        "Wing\n-2.0 3.0 -2.5 3.5\n",
        "Wing\n12\n",
        "Wing\n12 0\n",
        "Wing\n200000 4.5\n",
    ];
    for top in tops {
        assert_reads(format!("{top}{}", rows(&outline())), "", outline().as_flattened(), 2);
    }
}

#[test]
fn lednicer_surfaces_are_joined_where_the_blank_line_says() {
    let (upper, lower) = (rows(&UPPER), rows(&LOWER));
    let tops = [
        "Wing\n7. 6.\n\n",
        "Wing\n6.0 7.0\n\n",
        "Wing\n30 30\n",
        "7 6\n\n",
        "Wing\n",
        "",
        "Wing\n-2 3 -2 3\n7 6\n\n",
    ];
    for top in tops {
        assert_reads(format!("{top}{upper}\n{lower}"), "", outline().as_flattened(), 2);
    }
    assert_reads(format!("Wing\n7 6\n{upper}{lower}"), "", outline().as_flattened(), 2);
}

#[test]
fn other_points_are_not_taken_for_an_airfoil() {
    assert_reads(
        "Path\n2 2\n3 5\n4 1\n7 3\n9 9\n",
        "",
        &[2.0, 2.0, 3.0, 5.0, 4.0, 1.0, 7.0, 3.0, 9.0, 9.0],
        2,
    );
    assert_reads(rows(&UPPER) + &rows(&LOWER), "", [&UPPER[..], &LOWER].concat().as_flattened(), 2);
}

#[test]
fn damage_is_not_taken_for_a_line_of_other_numbers() {
    let (all, rest) = (rows(&outline()), rows(&outline()[1..]));
    for (text, line) in [
        (format!("Wing\n1.0000\n{rest}"), "line 2:"),
        (format!("Wing\n1.0000 0.00 10\n{rest}"), "line 2:"),
        (format!("Wing\n10000 0.0010\n{rest}"), "line 2:"),
        (format!("Wing\n{all}10000 0.0000\n"), "line 14:"),
        (format!("Wing\n{all}\nFlap\n{all}"), "line 15:"),
    ] {
        Desk::with(text).refuses("fit input", 1, &[line]);
    }
}
