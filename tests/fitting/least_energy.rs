//! What every method must deliver: the spline on knots that no small move improves.

use knotwork::*;

use crate::case::*;
use crate::merging::with_repeats;
use crate::oracle::{Oracle, assert_follows_definition};
use crate::random::{Random, for_seeds};
use crate::support::*;

/// The plain fit that an optimised curve should be: on its knots, with tangents at their starting speed.
fn frozen(case: &Case, curve: &Curve) -> Case {
    let mut frozen = Case { params: Some(curve.breaks().to_vec()), ..case.start() };
    let start = Oracle { case, steps: steps(&case.start().fit()) };
    for mark in frozen.marks.iter_mut().filter(|mark| mark.kind == Kind::Tangent) {
        (mark.kind, mark.vector) = (Kind::Velocity, start.given_velocity(mark.index).unwrap());
    }
    frozen
}

fn any_start(random: &mut Random) -> Case {
    let case = Case::optimisable(random);
    if random.chance(0.15) { Case { rule: Knots::BestExponent, params: None, ..case } } else { case }
}

/// What holds whether or not the method converged.
pub fn assert_sound(case: &Case, curve: &Curve, report: &OptimizeReport) {
    let start = case.start().fit();
    assert_interpolates(curve, case);
    assert_eq!((curve.domain(), curve.is_closed()), (start.domain(), case.closed));
    assert!(curve.breaks().is_sorted_by(|a, b| a < b));
    assert_eq!(report.energy, curve.energy().unwrap());
    assert!(report.energy <= report.initial_energy, "{report:?}");
    assert_near(report.initial_energy, start.energy().unwrap(), 1e-9 * report.initial_energy + 1e-20);
}

#[test]
fn the_result_is_the_spline_on_its_knots_and_runs_keep_their_length() {
    for_seeds(300, |random| {
        let case = any_start(random);
        for method in METHODS {
            let (curve, report) = case.optimise(method);
            assert_sound(&case, &curve, &report);
            assert_follows_definition(&curve, &frozen(&case, &curve));
            let [before, after] = [&case.start().fit(), &curve].map(|curve| steps(curve).repeat(2));
            for (first, last) in case.runs() {
                let length: f64 = before[first..last].iter().sum();
                assert_near(after[first..last].iter().sum(), length, 1e-12 * length);
            }
        }
    });
}

/// Trades time between neighbouring pieces, and between any two of a run.
pub fn assert_minimum(random: &mut Random, case: &Case, curve: &Curve) {
    let (mut trial, energy, n) = (frozen(case, curve), curve.energy().unwrap(), case.pieces());
    for (first, last) in case.runs() {
        for piece in first..last {
            for other in [(piece + 1).min(last - 1), random.integer(first, last - 1)] {
                for share in [-1e-3, -1e-5, 1e-5, 1e-3] {
                    let mut steps = steps(curve);
                    let amount = share * steps[piece % n].min(steps[other % n]);
                    steps[piece % n] += amount;
                    steps[other % n] -= amount;
                    trial.params = Some((0..=n).map(|node| steps[..node].iter().sum()).collect());
                    let moved = trial.fit().energy().unwrap();
                    assert!(moved >= energy * (1.0 - 1e-10) - 1e-20, "{energy} falls to {moved}");
                }
            }
        }
    }
}

#[test]
fn no_small_move_of_the_knots_lowers_the_energy() {
    for_seeds(300, |random| {
        let case = any_start(random);
        for curve in METHODS.into_iter().filter_map(|method| case.minimum(method)) {
            assert_minimum(random, &case, &curve);
        }
    });
}

fn methods_agree(case: &Case) -> bool {
    let (expected, newton) = case.optimise(Method::Newton);
    [Method::LeapFrog, Method::Secant].into_iter().filter_map(|method| case.minimum(method)).all(|curve| {
        (curve.energy().unwrap() - newton.energy).abs() <= 1e-9 * newton.energy + 1e-20
            && distance(curve.breaks(), expected.breaks()) <= 1e-4 * largest(expected.breaks())
    })
}

#[test]
fn the_methods_agree_without_given_velocities() {
    for_seeds(300, |random| {
        let mut case = any_start(random);
        case.marks.retain(|mark| matches!(mark.kind, Kind::Corner | Kind::Acceleration));
        assert!(methods_agree(&case), "{case:?}");
    });
}

/// A given velocity can make several minima, and the methods need not find the same one.
#[test]
fn the_methods_nearly_always_agree_with_them() {
    let cases = (0..).map(|seed| any_start(&mut Random::new(seed))).filter(Case::is_pinned).take(300);
    assert!(cases.filter(|case| !methods_agree(case)).count() <= 3);
}

#[test]
fn leap_frog_seldom_runs_out_of_sweeps_on_sparse_points() {
    let ran_out = |&seed: &u64| any_start(&mut Random::new(seed)).minimum(Method::LeapFrog).is_none();
    assert!((0..200).filter(ran_out).count() <= 10);
}

#[test]
fn every_starting_rule_leads_to_one_curve() {
    for_seeds(150, |random| {
        let mut case = Case { marks: Vec::new(), ends: Ends::Auto, ..Case::optimisable(random) };
        let measure = |curve: Curve| curve.energy().unwrap() * (curve.domain().1 - curve.domain().0).powi(3);
        let (expected, method) = (measure(case.optimise(Method::Newton).0), random.pick(&METHODS));
        case.params = None;
        for rule in [Knots::Chord, Knots::Centripetal, Knots::Uniform, Knots::BestExponent] {
            case.rule = rule;
            if let Some(curve) = case.minimum(method) {
                assert_near(measure(curve), expected, 1e-9 * expected + 1e-16);
            }
        }
    });
}

#[test]
fn repeated_points_merge_first() {
    for_seeds(200, |random| {
        let (case, method) = (Case { params: None, ..any_start(random) }, random.pick(&METHODS));
        let repeated = with_repeats(random, &case).0;
        let ((curve, report), (expected, expected_report)) =
            (repeated.optimise(method), case.optimise(method));
        assert_same_curve(&curve, &expected);
        assert_eq!(report, expected_report);
        assert_interpolates(&curve, &repeated);
    });
}

#[test]
fn the_middle_of_three_knots_is_the_root_of_the_cubic() {
    for_seeds(300, |random| {
        let (dim, ratio) = (dimension(random), random.magnitude(1e-4, 1e4));
        let (a, b): (_, Vec<f64>) =
            (vector(random, dim), vector(random, dim).iter().map(|x| x * ratio).collect());
        let cubic = |x: f64| {
            let term = |(a, b): (&f64, &f64)| {
                a * a * (x - 1.0).powi(3) + b * b * x.powi(3) - x * (x - 1.0) * (2.0 * x - 1.0) * a * b
            };
            a.iter().zip(&b).map(term).sum::<f64>()
        };
        let case = Case { points: vec![a.clone(), vec![0.0; dim], b.clone()], ..Case::default() };
        let (curve, report) = case.optimise(random.pick(&METHODS));
        let x = curve.breaks()[1] / curve.domain().1;
        assert!(report.converged && report.iterations <= 1);
        assert!(cubic(x * (1.0 - 1e-7)) < 0.0 && cubic(x * (1.0 + 1e-7)) > 0.0);
    });
}

#[test]
fn what_has_no_least_energy_is_refused() {
    let plain = Case::of(&[0.0, 0.0, 1.0, 1.0, 2.0, 0.0, 3.0, 2.0], 2);
    let marks = vec![Mark { index: 3, kind: Kind::Acceleration, vector: vec![0.0, 1e-9] }];
    let standstill = Case { params: Some(vec![0.0, 1.0, 2.0]), ..Case::of(&[0.0, 1.0, 1.0], 1) };
    let cases = [
        (Case { scheme: Scheme::Hermite, ..plain.clone() }, ErrorKind::Argument),
        (Case { ends: Ends::Estimated, ..plain.clone() }, ErrorKind::Argument),
        (Case { ends: Ends::NotAKnot, ..plain.clone() }, ErrorKind::Argument),
        (Case { ends: Ends::Natural, closed: true, ..plain.clone() }, ErrorKind::Argument),
        (Case { marks, ..plain }, ErrorKind::Unsupported),
        (standstill, ErrorKind::Data),
        (Case::of(&Random::new(1).walk(4, 65), 65), ErrorKind::Limit),
    ];
    for (case, kind) in cases {
        for method in METHODS {
            assert_eq!(
                case.try_optimise(&by(method)).err().map(|error| error.kind()),
                Some(kind),
                "{case:?}"
            );
        }
    }
}
