//! Every scheme with every rule for the ends, open and closed, under random constraints.

use knotwork::*;

use crate::case::*;
use crate::oracle::*;
use crate::random::{Random, for_seeds};
use crate::support::*;

#[test]
fn points_come_back_bit_for_bit() {
    for_seeds(2000, |random| {
        let mut case = Case::any(random);
        let (scale, offset) = (random.magnitude(1e-30, 1e30), random.pick(&[0.0, 5e6]));
        case.points.iter_mut().flatten().for_each(|x| *x = (*x + offset) * scale);
        let curve = case.fit();
        assert_eq!((curve.piece_count(), curve.dim()), (case.pieces(), case.dim()));
        assert_eq!((curve.is_closed(), curve.is_rational()), (case.closed, false));
        assert_eq!(curve.degree(), if case.scheme == Scheme::LagrangeQuadratic { 2 } else { 3 });
        assert_interpolates(&curve, &case);
    });
}

#[test]
fn zeros_keep_their_sign() {
    for scheme in SCHEMES {
        let case = Case { scheme, ..Case::of(&[-0.0, 0.0, 1.0, -0.0, -0.0, 2.0, 3.0, -0.0], 2) };
        assert_interpolates(&case.fit(), &case);
    }
}

#[test]
fn curves_follow_their_definitions() {
    for_seeds(4000, |random| {
        let case = Case::any(random);
        assert_follows_definition(&case.fit(), &case);
    });
}

#[test]
fn the_highest_dimension_follows_them_too() {
    for (seed, scheme) in (0..).zip(SCHEMES) {
        let case = Case::random(&mut Random::new(seed), scheme, 4096);
        assert_follows_definition(&case.fit(), &case);
        assert_interpolates(&case.fit(), &case);
    }
}

/// How many derivatives must be continuous at a node.
fn promised_smoothness(case: &Case, node: usize) -> usize {
    let has = |kind| case.mark(node, kind).is_some();
    let is_estimated_seam = node == 0 && case.is_periodic() && case.ends == Ends::Estimated;
    match case.scheme {
        _ if case.is_lagrange() || has(Kind::Corner) => 0,
        Scheme::Spline if !has(Kind::Tangent) && !has(Kind::Velocity) && !is_estimated_seam => 2,
        _ => 1,
    }
}

fn assert_smooth(case: &Case) {
    let (curve, n) = (case.fit(), case.pieces());
    let (pieces, steps) = (pieces_of(&curve), steps(&curve));
    let size = largest(&pieces.concat().concat());
    for node in usize::from(!case.closed)..n {
        let before = (node + n - 1) % n;
        for order in 0..=promised_smoothness(case, node) {
            let left = derivative(&pieces[before], order, 1.0, steps[before]);
            let right = derivative(&pieces[node], order, 0.0, steps[node]);
            let limit = 1e-13 * size / steps[before].min(steps[node]).powi(order as i32);
            assert!(distance(&left, &right) <= limit, "derivative {order} jumps at point {node}");
        }
    }
}

#[test]
fn pieces_join_as_smoothly_as_promised() {
    for_seeds(2000, |random| assert_smooth(&Case::any(random)));
}

/// Long enough for the seam's influence to fade below rounding, in either direction.
#[test]
fn long_uneven_loops_are_smooth_everywhere() {
    for_seeds(100, |random| {
        let (count, dim) = (random.integer(20, 400), random.integer(1, 5));
        let mut case = Case { closed: true, ..Case::of(&random.walk(count, dim), dim) };
        case.points.push(case.points[0].clone());
        case.rule = random.pick(&[Knots::Chord, Knots::Uniform]);
        assert_smooth(&case);
    });
}

#[test]
fn polynomials_are_reproduced_from_their_own_knots() {
    for_seeds(300, |random| {
        let (scheme, count) = (random.pick(&SCHEMES), random.integer(4, 20));
        let terms = if matches!(scheme, Scheme::CatmullRom | Scheme::LagrangeQuadratic) { 3 } else { 4 };
        let polynomial: Polynomial = (0..terms).map(|_| vector(random, 3)).collect();
        let at = |params: &[f64]| params.iter().flat_map(|&t| derivative(&polynomial, 0, t, 1.0)).collect();
        let params: Vec<f64> = (0..count).map(|i| i as f64 + random.between(0.0, 0.8)).collect();
        let points: Vec<f64> = at(&params);
        let mut case = Case { scheme, params: Some(params), ..Case::of(&points, 3) };
        if scheme == Scheme::Spline {
            case.ends = random.pick(&[Ends::Auto, Ends::Estimated, Ends::NotAKnot]);
        }
        let curve = case.fit();
        assert_all_near(&curve.eval(&across(&curve, 50)).unwrap(), &at(&across(&curve, 50)), 1e-13);
    });
}

#[test]
fn only_the_direction_of_a_tangent_counts() {
    for_seeds(300, |random| {
        let mut case = Case::any(random);
        let expected = case.fit().to_power().unwrap();
        for mark in case.marks.iter_mut().filter(|mark| mark.kind == Kind::Tangent) {
            let length = random.pick(&[1e-300, 1e-160, 7.0, 1e160, 1e299]);
            mark.vector.iter_mut().for_each(|x| *x *= length);
        }
        assert_all_near(&case.fit().to_power().unwrap(), &expected, 1e-11);
    });
}

#[test]
fn options_that_cannot_apply_are_refused() {
    let open = Case::of(&[0.0, 0.0, 1.0, 1.0, 2.0, 0.0, 3.0, 2.0], 2);
    let closed = Case { closed: true, ..open.clone() };
    let marked = |case: &Case, scheme, marks: &[(usize, Kind)]| {
        let marks = marks.iter().map(|&(index, kind)| Mark { index, kind, vector: vec![1.0, 0.0] }).collect();
        Case { scheme, marks, ..case.clone() }
    };
    let mut cases = vec![
        Case { ends: Ends::Natural, ..closed.clone() },
        Case { ends: Ends::NotAKnot, ..marked(&closed, Scheme::Spline, &[(1, Kind::Velocity)]) },
        marked(&open, Scheme::Spline, &[(1, Kind::Acceleration)]),
        marked(&closed, Scheme::Spline, &[(0, Kind::Acceleration)]),
        marked(&open, Scheme::Hermite, &[(0, Kind::Acceleration)]),
        marked(&open, Scheme::LagrangeCubic, &[(1, Kind::Tangent)]),
        marked(&open, Scheme::LagrangeQuadratic, &[(0, Kind::Velocity)]),
        marked(&open, Scheme::Spline, &[(2, Kind::Corner), (1, Kind::Corner), (2, Kind::Tangent)]),
        marked(&open, Scheme::Spline, &[(4, Kind::Corner)]),
    ];
    for ends in [Ends::Estimated, Ends::Natural, Ends::NotAKnot] {
        cases.extend(SCHEMES[1..].iter().map(|&scheme| Case { scheme, ends, ..open.clone() }));
    }
    for case in cases {
        assert_eq!(case.try_fit().err().map(|error| error.kind()), Some(ErrorKind::Argument), "{case:?}");
    }
}
