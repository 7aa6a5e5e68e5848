//! The knots that each rule gives.

use knotwork::*;

use crate::case::*;
use crate::oracle::assert_follows_definition;
use crate::random::{Random, for_seeds};
use crate::support::*;

#[test]
fn steps_are_powers_of_the_distances() {
    for_seeds(500, |random| {
        let case = Case::any(random);
        let curve = case.fit();
        assert_eq!(curve.point_params().unwrap(), curve.breaks());
        if let Some(params) = &case.params {
            return assert_eq!(curve.breaks(), params);
        }
        let mut knots = vec![0.0];
        for pair in case.points.windows(2) {
            knots.push(knots[knots.len() - 1] + distance(&pair[0], &pair[1]).powf(case.exponent()));
        }
        assert_eq!(curve.breaks()[0], 0.0);
        assert_all_near(curve.breaks(), &knots, 1e-14);
    });
}

fn with_best_exponent(random: &mut Random) -> Case {
    Case { rule: Knots::BestExponent, params: None, ..Case::any(random) }
}

/// J·T³.
fn measure(case: &Case) -> f64 {
    let curve = case.fit();
    curve.energy().unwrap() * curve.domain().1.powi(3)
}

#[test]
fn no_exponent_of_a_scan_beats_the_best() {
    for_seeds(400, |random| {
        let mut case = with_best_exponent(random);
        let best = measure(&case);
        for exponent in (0..=200).map(|step| f64::from(step) / 200.0) {
            case.rule = Knots::Exponent(exponent);
            let other = measure(&case);
            assert!(best <= other * (1.0 + 1e-9) + 1e-18, "{best} is above {other} at {exponent}");
        }
    });
}

#[test]
fn the_best_exponent_is_one_exponent_for_all_steps() {
    for_seeds(300, |random| {
        let case = with_best_exponent(random);
        let curve = case.fit();
        let logs: Vec<f64> = case.points.windows(2).map(|pair| distance(&pair[0], &pair[1]).ln()).collect();
        let product: f64 = logs.iter().zip(steps(&curve)).map(|(log, step)| log * step.ln()).sum();
        let exponent = product / logs.iter().map(|log| log * log).sum::<f64>();
        assert!((-1e-9..=1.0 + 1e-9).contains(&exponent), "{exponent}");
        assert_all_near(
            &steps(&curve),
            &logs.iter().map(|log| (log * exponent).exp()).collect::<Vec<_>>(),
            1e-12,
        );
        assert_follows_definition(&curve, &case);
    });
}

#[test]
fn the_best_exponent_ignores_the_unit_of_length() {
    for_seeds(200, |random| {
        let mut case = with_best_exponent(random);
        case.marks.retain(|mark| matches!(mark.kind, Kind::Corner | Kind::Tangent));
        let (expected, scale) = (measure(&case), random.magnitude(1e-40, 1e40));
        case.points.iter_mut().flatten().for_each(|x| *x *= scale);
        assert_near(measure(&case) / scale / scale, expected, 1e-9 * expected + 1e-18);
    });
}
