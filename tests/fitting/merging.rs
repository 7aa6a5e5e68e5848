//! Which points merge, and what becomes of their parameters and constraints.

use knotwork::*;

use crate::case::*;
use crate::random::{Random, for_seeds};
use crate::support::*;

/// The same case with some points repeated, and for each of its points the one that it copies.
pub fn with_repeats(random: &mut Random, case: &Case) -> (Case, Vec<usize>) {
    let origins: Vec<usize> =
        (0..case.points.len()).flat_map(|i| vec![i; random.pick(&[1, 1, 2, 4])]).collect();
    let mut repeated =
        Case { points: origins.iter().map(|&i| case.points[i].clone()).collect(), ..case.clone() };
    for mark in &mut repeated.marks {
        mark.index =
            random.pick(&(0..origins.len()).filter(|&i| origins[i] == mark.index).collect::<Vec<_>>());
    }
    (repeated, origins)
}

#[test]
fn repeats_change_only_the_list_of_parameters() {
    for_seeds(1000, |random| {
        let case = Case { params: None, ..Case::any(random) };
        let (mut repeated, origins) = with_repeats(random, &case);
        // The first copy of a point stands for it, but the last copy of the last.
        for i in (1..origins.len() - 1).filter(|&i| origins[i] == origins[i - 1]) {
            repeated.points[i].iter_mut().for_each(|x| *x *= 1.0 + random.between(-3e-14, 3e-14));
        }
        let (curve, expected) = (repeated.fit(), case.fit());
        assert_same_curve(&curve, &expected);
        let params: Vec<f64> = origins.iter().map(|&i| expected.breaks()[i]).collect();
        assert_eq!(curve.point_params().unwrap(), params);
    });
}

#[test]
fn a_loop_need_not_repeat_its_first_point() {
    for_seeds(600, |random| {
        let mut case = Case { params: None, ..Case::any(random) };
        if case.closed {
            let (expected, n) = (case.fit(), case.pieces());
            case.points[n].iter_mut().for_each(|x| *x = x.next_up());
            assert_same_curve(&case.fit(), &expected);
            case.points.pop();
            case.marks.iter_mut().for_each(|mark| mark.index %= n);
            assert_same_curve(&case.fit(), &expected);
            assert_eq!(case.fit().point_params().unwrap(), expected.breaks()[..n]);
        }
    });
}

#[test]
fn rounding_is_judged_in_each_coordinate() {
    let pieces = |offset: f64, [dx, dy]: [f64; 2]| {
        let points = [offset, 0.0, offset + 1.0, 1.0, offset + 1.0 + dx, 1.0 + dy, offset + 10.0, 0.0];
        Case::of(&points, 2).fit().piece_count()
    };
    // The extent is 10.
    assert_eq!(pieces(0.0, [0.9e-12, -0.9e-12]), 2);
    assert_eq!(pieces(0.0, [0.0, 1.1e-12]), 3);
    assert_eq!(pieces(1e7, [0.9e-6, 0.9e-12]), 2);
    assert_eq!(pieces(1e7, [1.1e-6, 0.0]), 3);
    assert_eq!(pieces(1e7, [0.0, 1.1e-12]), 3);
}

#[test]
fn a_step_too_small_to_advance_the_knot_merges() {
    let mut points: Vec<f64> = (0..=20_000).map(|i| f64::from(i % 2)).collect();
    points.extend([5e-13, 1.0]);
    let case = Case::of(&points, 1);
    assert_eq!(case.fit().piece_count(), 20_001);
    assert_eq!(Case { rule: Knots::Uniform, ..case }.fit().piece_count(), 20_002);
}

#[test]
fn the_merge_distance_counts_from_the_last_point_kept() {
    for_seeds(1000, |random| {
        let (count, dim) = (random.integer(30, 60), random.integer(2, 4));
        let mut case = Case::of(&random.walk(count, dim), dim);
        (case.merge_distance, case.closed) = (random.between(0.1, 0.9), random.chance(0.5));
        let is_near = |a: &[f64], b: &[f64]| distance(a, b) <= case.merge_distance;
        let mut kept = vec![case.points[0].clone()];
        for point in &case.points {
            if !is_near(point, &kept[kept.len() - 1]) {
                kept.push(point.clone());
            }
        }
        if case.closed {
            while is_near(&kept[kept.len() - 1], &kept[0]) {
                kept.pop();
            }
        } else {
            *kept.last_mut().unwrap() = case.points[count - 1].clone();
        }
        let curve = case.fit();
        assert_same_curve(&curve, &Case { points: kept, merge_distance: 0.0, ..case.clone() }.fit());
        let params = curve.point_params().unwrap();
        assert!(params.len() == count && params.is_sorted());
        // A point that was kept may itself have given way to the curve's end.
        for (point, &t) in case.points.iter().zip(&params) {
            let reach = if t == curve.domain().1 { 2.0 } else { 1.0 };
            assert!(distance(&curve.eval(&[t]).unwrap(), point) <= reach * case.merge_distance);
        }
    });
}

#[test]
fn given_knots_let_a_body_stand_still() {
    for scheme in SCHEMES {
        for points in [[0.0, 1.0, 1.0, 1.0, 3.0], [2.0; 5]] {
            let case = Case { scheme, params: Some(vec![0.0, 1.0, 2.5, 3.0, 4.0]), ..Case::of(&points, 1) };
            assert_eq!(case.fit().piece_count(), 4);
            crate::oracle::assert_follows_definition(&case.fit(), &case);
        }
    }
}

#[test]
fn too_few_distinct_points_and_clashing_constraints_are_refused() {
    let kind = |case: Case| case.try_fit().err().map(|error| error.kind());
    let line = Case::of(&[0.0, 1.0, 1.0, 0.0], 1);
    assert_eq!(kind(Case::of(&[1.0, 1.0, 1.0], 1)), Some(ErrorKind::Data));
    assert_eq!(kind(Case { merge_distance: 1.0, ..line.clone() }), Some(ErrorKind::Data));
    assert_eq!(kind(Case { closed: true, ..line.clone() }), Some(ErrorKind::Data));
    let unrepeated = Case { params: Some(vec![0.0, 1.0, 2.0, 3.0]), ..Case::of(&[0.0, 1.0, 3.0, 2.0], 1) };
    assert_eq!(kind(Case { closed: true, ..unrepeated }), Some(ErrorKind::Data));
    let marks = [1, 2].map(|index| Mark { index, kind: Kind::Velocity, vector: vec![1.0] }).to_vec();
    assert_eq!(kind(Case { marks, ..line }), Some(ErrorKind::Argument));
}
