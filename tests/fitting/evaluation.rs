//! Finding the piece and evaluating it, against a plain search and the curve's own coefficients.

use knotwork::*;

use crate::case::*;
use crate::oracle::{derivative, pieces_of};
use crate::random::{Random, for_seeds};
use crate::support::*;

/// Steps that differ by many orders of magnitude: at random, in clusters, growing, shrinking, or timestamps.
fn uneven_knots(random: &mut Random, count: usize) -> Vec<f64> {
    let pattern = random.integer(0, 4);
    let mut knots = vec![if pattern == 4 { 1.3e9 } else { random.pick(&[0.0, -1.0]) }];
    for i in 1..count {
        let place = i as f64 / count as f64;
        let step = match pattern {
            0 => random.magnitude(1e-9, 1e3),
            1 if random.chance(0.02) => 1e6,
            1 => 1e-6,
            2 => 1e30_f64.powf(place),
            3 => 1e-14_f64.powf(place),
            _ => random.magnitude(1e-7, 1e-2),
        };
        knots.push((knots[i - 1] + step).max(knots[i - 1].next_up()).max(knots[i - 1] + 1e-15));
    }
    knots
}

/// Breaks, their neighbours among the doubles, and places within pieces and anywhere.
fn probes(random: &mut Random, knots: &[f64]) -> Vec<f64> {
    let (start, end, count) = (knots[0], knots[knots.len() - 1], random.pick(&[1, 3, 17, 64, 333]));
    let mut probe = |_| {
        let piece = random.integer(0, knots.len() - 2);
        let (a, b) = (knots[piece], knots[piece + 1]);
        let (within, anywhere) = (random.between(a, b), random.between(start, end));
        random.pick(&[a, b, a.next_up(), b.next_down(), within, anywhere]).clamp(start, end)
    };
    let mut params: Vec<f64> = (0..count).map(&mut probe).collect();
    match random.integer(0, 2) {
        0 => params.sort_by(f64::total_cmp),
        1 => params.sort_by(|a, b| b.total_cmp(a)),
        _ => {}
    }
    params
}

/// At a break the piece to the right counts; outside the domain, the nearest.
fn assert_values(curve: &Curve, order: usize, params: &[f64], values: &[f64]) {
    let (pieces, steps, knots) = (pieces_of(curve), steps(curve), curve.breaks());
    assert_eq!(values.len(), params.len() * curve.dim());
    for (&t, value) in params.iter().zip(values.chunks(curve.dim())) {
        let i = knots[1..pieces.len()].iter().filter(|&&knot| knot <= t).count();
        let x = (t - knots[i]) / steps[i];
        let size = largest(&pieces[i].concat()) * x.abs().max(1.0).powi(3) / steps[i].powi(order as i32);
        let expected = derivative(&pieces[i], order, x, steps[i]);
        value.iter().zip(expected).for_each(|(&value, expected)| assert_near(value, expected, 2e-14 * size));
    }
}

#[test]
fn the_right_piece_is_found_however_uneven_the_knots() {
    for_seeds(600, |random| {
        let (count, dim) = (random.magnitude(2.0, 700.0) as usize, random.integer(1, 6));
        let knots = uneven_knots(random, count);
        let mut case = Case::of(&random.walk(count, dim), dim);
        (case.scheme, case.params) = (random.pick(&SCHEMES), Some(knots.clone()));
        let curve = case.fit();
        assert_interpolates(&curve, &case);
        for order in 0..=4 {
            let params = probes(random, &knots);
            let values = curve.derivative(order, &params).unwrap();
            assert_values(&curve, order, &params, &values);
            let singly: Vec<f64> =
                params.iter().flat_map(|&t| curve.derivative(order, &[t]).unwrap()).collect();
            assert_eq!(values, singly);
        }
    });
}

#[test]
fn a_loop_wraps_and_an_open_curve_extrapolates_only_on_request() {
    for_seeds(500, |random| {
        let curve = Case::any(random).fit();
        let ((start, end), order) = (curve.domain(), random.integer(0, 3));
        let (inside, length) = (random.between(start, end), end - start);
        let outside = [inside + length * random.pick(&[-7.0, -1.0, 1.0, 3.0])];
        let continued = curve.extrapolate(order, &outside).unwrap();
        if curve.is_closed() {
            assert_eq!(curve.derivative(order, &outside).unwrap(), continued);
            assert_all_near(&curve.eval(&outside).unwrap(), &curve.eval(&[inside]).unwrap(), 1e-9);
            return assert_values(&curve, order, &[end], &curve.derivative(order, &[end]).unwrap());
        }
        assert_values(&curve, order, &outside, &continued);
        for (edge, outwards) in [(start, -length), (end, length)] {
            assert_eq!(curve.eval(&[edge + 0.5e-12 * outwards]).unwrap(), curve.eval(&[edge]).unwrap());
            assert_eq!(curve.eval(&[edge + 1e-11 * outwards]).unwrap_err().kind(), ErrorKind::Domain);
        }
    });
}
