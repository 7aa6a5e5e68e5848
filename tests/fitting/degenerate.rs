//! Least energy where the problem is singular, or nearly so.

use knotwork::*;

use crate::case::*;
use crate::least_energy::{assert_minimum, assert_sound};
use crate::random::for_seeds;
use crate::support::*;

fn converged(case: &Case, method: Method) -> (Curve, OptimizeReport) {
    let (curve, report) = case.optimise(method);
    assert!(
        report.converged && (method != Method::Newton || report.iterations <= 15),
        "{method:?} {report:?}"
    );
    assert_sound(case, &curve, &report);
    (curve, report)
}

#[test]
fn two_points_make_a_line() {
    for method in METHODS {
        let (curve, report) = converged(&Case::of(&[1.0, 2.0, 4.0, 6.0], 2), method);
        assert_eq!(report.iterations, 0);
        assert_near(report.energy, 0.0, 1e-30);
        assert_all_near(&curve.eval(&[2.5]).unwrap(), &[2.5, 4.0], 1e-15);
    }
}

#[test]
fn points_on_a_line_get_chord_knots_at_once() {
    for_seeds(200, |random| {
        let (count, dim) = (random.magnitude(3.0, 500.0) as usize, random.integer(1, 4));
        let (direction, origin, mut place) = (vector(random, dim), random.pick(&[0.0, 3.0]), 0.0);
        let mut point = |_| {
            place += random.magnitude(0.01, 10.0);
            direction.iter().map(|x| origin + x * place).collect()
        };
        let mut case = Case { points: (0..count).map(&mut point).collect(), ..Case::default() };
        let chords = case.fit();
        case.rule = random.pick(&[Knots::Chord, Knots::Centripetal, Knots::Uniform]);
        let (curve, report) = case.optimise(random.pick(&METHODS));
        assert!(report.converged && report.iterations <= 1, "{report:?}");
        let scale = curve.domain().1 / chords.domain().1;
        assert_all_near(
            curve.breaks(),
            &chords.breaks().iter().map(|t| t * scale).collect::<Vec<_>>(),
            1e-12,
        );
    });
}

/// Out and back with natural ends is least when each half is the cubic 3t/2 − t³/2, whatever points lie on it.
#[test]
fn a_path_that_doubles_back_slows_to_a_stop() {
    let place = |t: f64| 1.5 * t - 0.5 * t.powi(3);
    let times = [0.0, 0.3, 0.7, 1.0, 1.2, 1.6, 2.0];
    let points = times.map(|t: f64| place(t.min(2.0 - t))).map(|x| [0.6 * x, 0.8 * x]);
    for method in METHODS {
        let (curve, report) = converged(&Case::of(points.as_flattened(), 2), method);
        assert_near(report.energy, 6.0, 1e-8);
        assert_all_near(curve.breaks(), &times, 1e-4);
    }
}

#[test]
fn a_long_straight_inside_a_curve_converges() {
    for count in [10, 300, 10_000] {
        let straight = (0..=count).map(|i| [f64::from(i) + 0.3 * f64::from(i % 3), 0.0]);
        let bend = |x: f64| [[x, 1.0], [x * 1.001, 3.0]];
        let points: Vec<_> =
            (bend(-2.0).into_iter().rev().chain(straight)).chain(bend(f64::from(count + 3))).collect();
        let case = Case::of(points.as_flattened(), 2);
        let newton = converged(&case, Method::Newton).1;
        assert!(newton.energy < newton.initial_energy);
        if count == 10 {
            assert_all_near(&[converged(&case, Method::Secant).1.energy], &[newton.energy], 1e-9);
            assert_all_near(&[case.optimise(Method::LeapFrog).1.energy], &[newton.energy], 1e-3);
        }
    }
}

#[test]
fn a_line_with_a_tangent_along_it_reaches_a_minimum() {
    for_seeds(100, |random| {
        let count = random.integer(3, 30);
        let points = (0..count).map(|i| vec![i as f64 + random.between(0.0, 0.9), 0.0]).collect();
        let marks =
            vec![Mark { index: random.pick(&[0, count / 2]), kind: Kind::Tangent, vector: vec![1.0, 0.0] }];
        let case =
            Case { points, marks, rule: random.pick(&[Knots::Chord, Knots::Uniform]), ..Case::default() };
        for curve in [Method::Newton, Method::Secant].into_iter().filter_map(|method| case.minimum(method)) {
            assert_minimum(random, &case, &curve);
        }
    });
}

#[test]
fn points_that_nearly_repeat_do_not_stop_a_method_early() {
    for_seeds(100, |random| {
        let mut case = Case { closed: random.chance(0.5), ..Case::of(&random.walk(12, 2), 2) };
        let (i, gap) = (random.integer(0, 11), random.magnitude(1e-7, 1e-3));
        let twin = case.points[i].iter().zip(vector(random, 2)).map(|(x, step)| x + gap * step).collect();
        case.points.insert(i + 1, twin);
        let [newton, secant] = [Method::Newton, Method::Secant].map(|method| case.optimise(method).1);
        assert!(newton.converged && secant.converged);
        assert_near(secant.energy, newton.energy, 1e-9 * newton.energy);
        // Leap-Frog may run out of sweeps here, but must not call that convergence.
        if let Some(curve) = random.chance(0.1).then(|| case.minimum(Method::LeapFrog)).flatten() {
            assert_near(curve.energy().unwrap(), newton.energy, 1e-9 * newton.energy);
        }
    });
}

#[test]
fn map_coordinates_and_timestamps_change_nothing() {
    for_seeds(60, |random| {
        // On this grid the offsets round nothing.
        let grid = |x: f64| (x * 65536.0).round() / 65536.0;
        let points: Vec<f64> = random.walk(10, 2).into_iter().map(grid).collect();
        let (mut case, method) = (Case::of(&points, 2), random.pick(&METHODS));
        case.params = Some((0..10).map(f64::from).collect());
        let Some(expected) = case.minimum(method) else { return };
        case.points.iter_mut().for_each(|p| *p = vec![p[0] + 458_074.5, p[1] + 5_429_380.25]);
        case.params.iter_mut().flatten().for_each(|t| *t += 1.3e9);
        let (curve, report) = converged(&case, method);
        assert_all_near(&[report.energy], &[expected.energy().unwrap()], 1e-9);
        assert_all_near(&steps(&curve), &steps(&expected), 1e-4);
    });
}

#[test]
fn equal_steps_round_a_regular_polygon_are_least() {
    for (count, method) in [3, 4, 7, 12].into_iter().flat_map(|count| METHODS.map(|method| (count, method))) {
        let angles = (0..=count).map(|i| std::f64::consts::TAU * f64::from(i % count) / f64::from(count));
        let mut case = Case { points: angles.map(|a| vec![a.cos(), a.sin()]).collect(), ..Case::default() };
        (case.closed, case.params) =
            (true, Some((0..=count).map(|i| f64::from(i * i) / f64::from(count)).collect()));
        assert_all_near(&steps(&converged(&case, method).0), &vec![1.0; count as usize], 1e-5);
    }
}
