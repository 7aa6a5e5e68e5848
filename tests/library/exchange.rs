//! Import and export.

use std::f64::consts::{FRAC_PI_2, TAU};

use knotwork::*;

use crate::brute::norm;
use crate::random::for_seeds;
use crate::spline::Spline;
use crate::support::*;

/// Places inside each piece.
fn inner_params(curve: &Curve) -> Vec<f64> {
    curve
        .breaks()
        .windows(2)
        .flat_map(|ends| [0.0, 0.21, 0.77].map(|u| ends[0] + u * (ends[1] - ends[0])))
        .collect()
}

#[track_caller]
fn assert_same_points(curve: &Curve, spline: &Spline, tolerance: f64) {
    let params = [inner_params(curve), vec![curve.domain().1]].concat();
    let expected: Vec<f64> = params.iter().flat_map(|&t| spline.at(t)).collect();
    assert_all_near(&curve.eval(&params).unwrap(), &expected, tolerance);
}

#[test]
fn import_follows_the_definition() {
    for_seeds(300, |random| {
        let dim = random.integer(1, 4);
        let spline = Spline::random(random, dim, 25);
        let curve = spline.curve();

        assert_eq!(curve.breaks(), spline.breaks());
        assert_same_points(&curve, &spline, 1e-13);
        for (i, t) in inner_params(&curve).into_iter().enumerate() {
            let (jet, h) =
                (spline.jet(t, &spline.points, 2), curve.breaks()[i / 3 + 1] - curve.breaks()[i / 3]);
            let [first, second] =
                [1, 2].map(|order| distance(&curve.derivative(order, &[t]).unwrap(), &jet[order]));
            assert!(first <= 1e-11 * (norm(&jet[1]) + 1.0 / h), "{first:e} at {t}");
            assert!(
                second <= 1e-9 * (norm(&jet[2]) + (norm(&jet[1]) + 1.0 / h).powi(2)),
                "{second:e} at {t}"
            );
        }
        let short = Curve::from_nurbs(
            &spline.points,
            dim,
            spline.degree,
            Some(&spline.weights),
            &spline.knots[1..spline.knots.len() - 1],
        );
        assert_eq!(short.unwrap().to_bezier(), curve.to_bezier());
    });
}

#[test]
fn export_gives_the_same_curve() {
    for_seeds(300, |random| {
        let spline = Spline::random(random, 3, 25);
        let (curve, len) = (spline.curve(), spline.degree + 1);
        let exported = Spline::from(curve.to_nurbs().unwrap());
        assert!(exported.weights.len() <= spline.weights.len());
        assert_eq!((exported.knots[0], exported.knots[exported.knots.len() - 1]), curve.domain());
        assert_same_points(&curve, &exported, 1e-13);

        // As Bézier pieces, cut apart by knots of full multiplicity, each with weights on a scale of its own.
        let pieces = curve.to_bezier().unwrap();
        let mut cut = Spline {
            weights: pieces.weights.unwrap_or(vec![1.0; len * curve.piece_count()]),
            knots: curve.breaks().iter().flat_map(|&t| vec![t; len]).collect(),
            points: pieces.control_points,
            ..spline.clone()
        };
        cut.weights.iter_mut().enumerate().for_each(|(i, weight)| *weight *= (1 + i / len) as f64);
        assert_same_points(&curve, &cut, 1e-13);
        let joined = Spline::from(cut.curve().to_nurbs().unwrap());
        assert_eq!(joined.weights.len(), curve.piece_count() * spline.degree + 1);
        assert_same_points(&curve, &joined, 1e-13);

        if !curve.is_rational() && spline.degree <= 7 {
            let again =
                Curve::from_power(&curve.to_power().unwrap(), curve.breaks(), 3, spline.degree).unwrap();
            assert_same_points(&again, &spline, 1e-12);
            assert_same_points(&curve, &again.to_nurbs().unwrap().into(), 1e-11);
        }
    });
}

#[test]
fn fits_export_with_the_knots_that_their_smoothness_needs() {
    for_seeds(100, |random| {
        let (count, offset) = (random.integer(8, 40), random.pick(&[0.0, 5429380.25]));
        let mut points = random.walk(count, 2);
        // One step is ten thousand times shorter than the rest.
        (points[8], points[9]) = (points[6] + 1e-4, points[7]);
        points.iter_mut().for_each(|x| *x += offset);
        let constraints = [(2, Constraint::Corner), (6, Constraint::Tangent(&[1.0, 2.0]))];
        for (scheme, closed, constraints, expected) in [
            (Scheme::Spline, false, &[][..], count + 2),
            (Scheme::Spline, true, &[], count + 3),
            (Scheme::Spline, false, &constraints, count + 5),
            (Scheme::Spline, true, &constraints, count + 6),
            (Scheme::CatmullRom, false, &[], 2 * count),
            (Scheme::LagrangeCubic, false, &[], count + 2 + 2 * ((count - 2) / 3)),
            (Scheme::LagrangeQuadratic, false, &[], count + 1 + (count - 2) / 2),
        ] {
            let mut options = FitOptions::default();
            (options.scheme, options.closed, options.constraints) = (scheme, closed, constraints);
            let curve = fit(&points, 2, &options).unwrap();
            let exported = Spline::from(curve.to_nurbs().unwrap());
            assert_eq!(exported.weights.len(), expected, "{options:?}");
            assert_same_points(&curve, &exported, 1e-14);
            assert_eq!(exported.curve().is_closed(), closed);
            if scheme == Scheme::Spline {
                let through_power =
                    Curve::from_power(&curve.to_power().unwrap(), curve.breaks(), 2, 3).unwrap();
                assert_eq!(through_power.to_nurbs().unwrap().knots, exported.knots);
            }
        }
    });
}

#[test]
fn arcs_are_exact() {
    for_seeds(100, |random| {
        let (start, free) = (random.between(-7.0, 7.0), random.between(-TAU, TAU));
        let sweep = random.pick(&[free, free, 1e-7, FRAC_PI_2, -3.0 * FRAC_PI_2, TAU]);
        let arc =
            Curve::from_arc(&[1.0, 2.0, 3.0], &[2.0, 0.0, 0.0], &[0.0, 1.2, 1.6], start, sweep).unwrap();
        assert_eq!(arc.piece_count() as f64, (sweep.abs() / FRAC_PI_2 - 1e-9).ceil());
        assert_eq!((arc.domain(), arc.is_closed()), ((0.0, sweep.abs()), sweep == TAU));
        assert_all_near(&[arc.length().unwrap()], &[2.0 * sweep.abs()], 1e-14);
        let params = across(&arc, 2 * arc.piece_count());
        let angles = params.iter().map(|t| start + t * sweep.signum());
        let expected: Vec<f64> =
            angles.flat_map(|a| [1.0 + 2.0 * a.cos(), 2.0 + 1.2 * a.sin(), 3.0 + 1.6 * a.sin()]).collect();
        assert_all_near(&arc.eval(&params).unwrap(), &expected, 1e-14);
        assert_same_points(&arc, &arc.to_nurbs().unwrap().into(), 1e-14);
    });
}

#[test]
fn quotients_are_split_until_their_weights_are_positive() {
    let circle = [1.0, 0.0, 0.0, 2.0, -1.0, 0.0];
    for (start, end, sign) in [(-0.5, 0.5, 1.0), (-1.0, 1.0, -1.0), (-30.0, 1e3, 1.0), (-1e4, 1e4, 1.0)] {
        let curve =
            Curve::from_rational(&circle.map(|c| c * sign), &[sign, 0.0, sign], 2, start, end).unwrap();
        assert_eq!(curve.piece_count() == 1, end == 0.5);
        assert_all_near(&[curve.length().unwrap()], &[2.0 * (f64::atan(end) - f64::atan(start))], 1e-12);
        let exported = Spline::from(curve.to_nurbs().unwrap());
        assert!(exported.weights.iter().all(|&weight| weight > 0.0));
        assert_same_points(&curve, &exported, 1e-12);
    }
    // 1/(1 + t) has the derivatives (−1)ⁿ n!/(1 + t)ⁿ⁺¹.
    let hyperbola = Curve::from_rational(&[1.0], &[1.0, 1.0], 1, 0.0, 3.0).unwrap();
    assert_all_near(&hyperbola.derivative(7, &[1.0]).unwrap(), &[-5040.0 / 256.0], 1e-13);
    for denominator in [&[-0.3, 1.0][..], &[0.09, -0.6, 1.0], &[0.0, 1.0], &[0.0, 0.0]] {
        let error = Curve::from_rational(&[1.0, 1.0], denominator, 1, 0.0, 1.0).unwrap_err();
        assert!(error.kind() == ErrorKind::Data && error.message().contains("pole"), "{error}");
    }
}

#[test]
fn power_form_with_a_gap_is_refused() {
    let error = Curve::from_power(&[0.0, 1.0, 1.0, 1.0, 2.5, 1.0], &[0.0, 1.0, 2.0, 3.0], 1, 1).unwrap_err();
    assert!(error.kind() == ErrorKind::Data && error.message().contains("breaks[2]"), "{error}");
}

#[test]
fn a_loop_of_high_degree_stays_closed_through_the_power_form() {
    for_seeds(100, |random| {
        let (degree, gap) = (random.integer(3, 16), random.pick(&[0.0, 1e-6]));
        let mut points = random.walk(degree + 1, 2);
        (points[2 * degree], points[2 * degree + 1]) = (points[0], points[1] + gap);
        let curve = Spline::bezier(2, &points).curve();
        let copy = Curve::from_power(&curve.to_power().unwrap(), curve.breaks(), 2, degree).unwrap();
        assert_eq!(copy.is_closed(), gap == 0.0);
    });
}

#[test]
fn a_distant_control_point_that_hardly_counts_costs_no_digits() {
    // On even knots the outer control points count 1/19! at the ends.
    let share = (1..=19).fold(1.0, |share, n| share / f64::from(n));
    let mut points = [0.0; 22];
    (points[0], points[21]) = (-1e17, 3e17);
    let curve = Curve::from_nurbs(&points, 1, 19, None, &(0..42).map(f64::from).collect::<Vec<_>>()).unwrap();
    let (ends, exported) = ([-1e17 * share, 3e17 * share], curve.to_nurbs().unwrap().control_points);
    assert_all_near(&curve.eval(&[19.0, 22.0]).unwrap(), &ends, 1e-14);
    assert_all_near(&[exported[0], exported[21]], &ends, 1e-14);
}
