//! Knot insertion on one span of a B-spline of degree p.
//!
//! The span has p + 1 control points, stored as a row for each coordinate, and 2p knots. It runs from
//! `knots[p − 1]` to `knots[p]`.

use crate::curve::Nurbs;
use crate::math::float::unit;

/// Makes the span's start a knot p times over.
pub(super) fn clamp_start(rows: &mut [f64], knots: &[f64]) {
    let p = knots.len() / 2;
    let start = knots[p - 1];
    for level in 1..=p {
        for i in 0..=p - level {
            let (low, high) = (knots[i + level - 1], knots[i + p]);
            if low < start {
                let (u, v) = ((start - low) / (high - low), (high - start) / (high - low));
                rows.chunks_exact_mut(p + 1).for_each(|row| row[i] = v * row[i] + u * row[i + 1]);
            }
        }
    }
}

/// Makes the span's end a knot p times over. If `start_is_clamped`, the result is a Bézier curve.
pub(super) fn clamp_end(rows: &mut [f64], knots: &[f64], start_is_clamped: bool) {
    let p = knots.len() / 2;
    let end = knots[p];
    for level in 1..=p {
        for i in (level..=p).rev() {
            let (low, high) = (knots[if start_is_clamped { p - 1 } else { i - 1 }], knots[p + i - level]);
            if high > end {
                let (u, v) = ((end - low) / (high - low), (high - end) / (high - low));
                rows.chunks_exact_mut(p + 1).for_each(|row| row[i] = v * row[i - 1] + u * row[i]);
            }
        }
    }
}

pub(super) fn to_bezier(rows: &mut [f64], knots: &[f64]) {
    clamp_start(rows, knots);
    clamp_end(rows, knots, true);
}

/// Writes the p control points of the derivative, times `factor`. Its knots are all but the first and last.
pub(super) fn differentiate(rows: &[f64], knots: &[f64], factor: f64, derivative: &mut [f64]) {
    let p = knots.len() / 2;
    for i in 0..p {
        let scale = factor / (knots[i + p] - knots[i]);
        for (from, to) in rows.chunks_exact(p + 1).zip(derivative.chunks_exact_mut(p)) {
            to[i] = (from[i + 1] - from[i]) * scale;
        }
    }
}

/// A span is named by its first control point.
impl Nurbs {
    pub(super) fn count(&self) -> usize {
        self.control_points.len() / self.dim
    }

    pub(super) fn control(&self, i: usize) -> &[f64] {
        &self.control_points[i * self.dim..][..self.dim]
    }

    pub(super) fn weight(&self, i: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[i])
    }

    /// The spans that are not empty.
    pub(super) fn spans(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        let p = self.degree;
        (0..self.count() - p).filter(move |span| self.knots[span + p] < self.knots[span + p + 1])
    }

    pub(super) fn span_knots(&self, span: usize) -> &[f64] {
        &self.knots[span + 1..][..2 * self.degree]
    }

    /// Writes the span's control points, measured from control point `anchor` so that a large offset costs no
    /// digits. If there are weights, they multiply the points, in units of `weight_unit`, and make a last row.
    pub(super) fn load_span(&self, span: usize, anchor: usize, weight_unit: f64, rows: &mut [f64]) {
        for (k, row) in rows.chunks_exact_mut(self.degree + 1).enumerate() {
            for (i, x) in row.iter_mut().enumerate() {
                let offset =
                    if k < self.dim { self.control(span + i)[k] - self.control(anchor)[k] } else { 1.0 };
                *x = offset * (self.weight(span + i) / weight_unit);
            }
        }
    }

    /// A power of two near the span's heaviest weight.
    pub(super) fn weight_unit(&self, span: usize) -> f64 {
        unit((span..=span + self.degree).map(|i| self.weight(i)).fold(0.0, f64::max))
    }

    /// The length of what [`Self::load_span`] writes.
    pub(super) fn span_len(&self) -> usize {
        (self.dim + usize::from(self.weights.is_some())) * (self.degree + 1)
    }
}
