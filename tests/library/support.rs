//! Comparisons that the tests share.

use knotwork::Curve;

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual:?} is not within {tolerance:e} of {expected:?}");
}

/// The tolerance is relative to the largest expected value.
#[track_caller]
pub fn assert_all_near(actual: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(actual.len(), expected.len());
    let limit = tolerance * largest(expected);
    for (i, (a, e)) in actual.iter().zip(expected).enumerate() {
        assert!((a - e).abs() <= limit, "[{i}]: {a:?} is not within {limit:e} of {e:?}");
    }
}

pub fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, x| most.max(x.abs()))
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| (x - y) * (x - y)).sum::<f64>().sqrt()
}

/// `count` equal steps over the domain, both ends included.
pub fn across(curve: &Curve, count: usize) -> Vec<f64> {
    let (start, end) = curve.domain();
    (0..=count).map(|i| (start + (end - start) * (i as f64 / count as f64)).min(end)).collect()
}
