//! Knot insertion on one span of a B-spline of degree p.
//!
//! The span has p + 1 control points, stored as a row for each coordinate, and 2p knots. It runs from
//! `knots[p − 1]` to `knots[p]`.

use crate::curve::Nurbs;
use crate::math::float::unit;

/// The corner cuts that make the span's start a knot p times over. In each, control point `i` moves the fraction `u`
/// of the way to the next; `v` is the rest.
fn start_cuts(knots: &[f64], mut cut: impl FnMut(usize, f64, f64)) {
    let p = knots.len() / 2;
    let start = knots[p - 1];
    for level in 1..=p {
        for i in 0..=p - level {
            let (low, high) = (knots[i + level - 1], knots[i + p]);
            if low < start {
                cut(i, (start - low) / (high - low), (high - start) / (high - low));
            }
        }
    }
}

/// The same for the span's end. Here it is control point `i + 1` that moves to that place.
fn end_cuts(knots: &[f64], start_is_clamped: bool, mut cut: impl FnMut(usize, f64, f64)) {
    let p = knots.len() / 2;
    let end = knots[p];
    for level in 1..=p {
        for i in (level - 1..p).rev() {
            let (low, high) = (knots[if start_is_clamped { p - 1 } else { i }], knots[p + i + 1 - level]);
            if high > end {
                cut(i, (end - low) / (high - low), (high - end) / (high - low));
            }
        }
    }
}

/// Makes the span's start, or its end, a knot p times over.
pub(super) fn clamp(rows: &mut [f64], knots: &[f64], at_end: bool) {
    let cut = |i: usize, u: f64, v: f64| {
        rows.chunks_exact_mut(knots.len() / 2 + 1)
            .for_each(|row| row[i + usize::from(at_end)] = v * row[i] + u * row[i + 1]);
    };
    if at_end { end_cuts(knots, false, cut) } else { start_cuts(knots, cut) }
}

/// Turns the span into a Bézier curve. Entry `i` of a row of `legs` runs from control point `i − 1` to `i`. Legs are
/// only scaled and added, so they keep their digits where points crowd together: on a span much shorter than its
/// neighbours, and round a heavy weight.
pub(super) fn legs_to_bezier(legs: &mut [f64], weights: &mut [f64], knots: &[f64]) {
    let mut cut = |i: usize, u: f64, v: f64, at_end: bool| {
        let weight = v * weights[i] + u * weights[i + 1];
        let (before, after) = (u * weights[i + 1] / weight, v * weights[i] / weight);
        weights[i + usize::from(at_end)] = weight;
        let (kept, passed, neighbour) = if at_end { (before, after, i + 2) } else { (after, before, i) };
        for row in legs.chunks_exact_mut(weights.len()) {
            if (1..row.len()).contains(&neighbour) {
                row[neighbour] += passed * row[i + 1];
            }
            row[i + 1] *= kept;
        }
    };
    start_cuts(knots, |i, u, v| cut(i, u, v, false));
    end_cuts(knots, true, |i, u, v| cut(i, u, v, true));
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

    /// The control point whose knots centre on the span's start or end, and so counts much there. An outer one may
    /// count for next to nothing, and be so far off that measuring from it would cost every digit.
    pub(super) fn anchor(&self, span: usize, at_end: bool) -> usize {
        let (p, knots) = (self.degree, self.span_knots(span));
        let t = knots[p - 1 + usize::from(at_end)];
        let lean = |i: usize| knots[i..i + p].iter().map(|knot| knot - t).sum::<f64>().abs().to_bits();
        span + (0..=p).min_by_key(|&i| lean(i)).unwrap_or(0)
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
