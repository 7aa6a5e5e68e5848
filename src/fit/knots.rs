//! Merges repeated points and gives each of the others its knot.

use super::options::{FitOptions, Knots};
use crate::check::{self, MAX_MAGNITUDE};
use crate::curve::PointBreaks;
use crate::error::{Result, ensure};
use crate::math::dim::Dim;
use crate::math::float::{SAME_POINT, smaller, unit};
use crate::math::vector::{Size, distance, largest, same_point};
use crate::memory;

/// Chords between this and its reciprocal can be squared as they are.
const TAME: f64 = 1e-120;

pub(super) struct Spacing {
    /// With capacity for one more.
    pub knots: Vec<f64>,
    pub points: PointBreaks,
    /// The input point at each knot; empty if they are the points in order, and then the first again on a loop.
    pub kept: Vec<u32>,
    /// The extent of the points, or a bound on it.
    pub extent: f64,
}

impl Spacing {
    /// `options` are checked, and do not ask for the best exponent.
    #[inline]
    pub fn new<D: Dim>(dim: D, points: &[f64], options: &FitOptions<'_>) -> Result<Self> {
        let count = points.len() / dim.get();
        ensure!(count >= 2, Data, "the number of points is {count}; a curve needs at least 2");
        let mut spacing = Self {
            knots: memory::with_capacity(count + 2)?,
            points: PointBreaks { count, last_break: 0, merged: Vec::new() },
            kept: Vec::new(),
            extent: 0.0,
        };
        match options.knots {
            Knots::Given(params) => spacing.take_given(dim, points, params, options.closed)?,
            Knots::Centripetal => spacing.measure(dim, points, options, f64::sqrt)?,
            Knots::Uniform => spacing.measure(dim, points, options, |_| 1.0)?,
            Knots::Exponent(exponent) => {
                spacing.measure(dim, points, options, |chord| chord.powf(exponent))?
            }
            Knots::Chord | Knots::BestExponent => spacing.measure(dim, points, options, |chord| chord)?,
        }
        let pieces = spacing.knots.len() - 1;
        ensure!(
            pieces >= 3 || !options.closed,
            Data,
            "a closed curve needs 3 distinct points, and the {count} given have only {}",
            pieces.max(1)
        );
        ensure!(pieces >= 1, Data, "all {count} points merge into one; a curve needs 2 distinct points");
        check::piece_count(pieces)?;
        check::in_range("the last knot", spacing.knots[pieces])?;
        spacing.points.last_break = pieces;
        Ok(spacing)
    }

    fn take_given<D: Dim>(&mut self, dim: D, points: &[f64], params: &[f64], closed: bool) -> Result<()> {
        self.extent = checked_size(dim, points)?.extent;
        check::increasing("params", params)?;
        let (d, last) = (dim.get(), params.len() - 1);
        let (first_point, last_point) = (&points[..d], &points[last * d..]);
        ensure!(
            !closed || same_point(first_point, last_point, self.extent),
            Data,
            "points[{last}] is {:?} from points[0]; with given knots a closed curve must end by repeating its \
             first point",
            distance(first_point, last_point)
        );
        self.knots.extend_from_slice(params);
        Ok(())
    }

    #[inline(always)]
    fn measure<D: Dim>(
        &mut self,
        dim: D,
        points: &[f64],
        options: &FitOptions<'_>,
        step: impl Fn(f64) -> f64,
    ) -> Result<()> {
        if self.measure_distinct(dim, points, options, &step) {
            return Ok(());
        }
        self.extent = checked_size(dim, points)?.extent;
        self.merge(
            &Ruler {
                points,
                dim: dim.get(),
                extent: self.extent,
                merge_distance: options.merge_distance,
                step: &step,
            },
            options.closed,
        )
    }

    /// The usual case, without a branch for each point. False unless the points are clearly sound and distinct.
    #[inline(always)]
    fn measure_distinct<D: Dim>(
        &mut self,
        dim: D,
        points: &[f64],
        options: &FitOptions<'_>,
        step: impl Fn(f64) -> f64,
    ) -> bool {
        let d = dim.get();
        let chord = |(a, b): (&[f64], &[f64])| (0..d).map(|k| (b[k] - a[k]).powi(2)).sum::<f64>().sqrt();
        self.knots.push(0.0);
        self.knots.extend(points.chunks_exact(d).zip(points[d..].chunks_exact(d)).map(chord));
        let (first, last) = (&points[..d], &points[points.len() - d..]);
        if options.closed && first.iter().zip(last).any(|(a, b)| a.to_bits() != b.to_bits()) {
            self.knots.push(chord((last, first)));
        }
        let (mut knot, mut shortest) = (0.0, f64::INFINITY);
        for entry in &mut self.knots[1..] {
            (self.extent, shortest) = (self.extent + *entry, smaller(shortest, *entry));
            knot += step(*entry);
            *entry = knot;
        }
        // A chord that is no rounding error beside the whole polyline also advances the knot.
        let rounding = 2.0 * SAME_POINT * d as f64 * (largest(first) + self.extent);
        self.extent * TAME < 1.0 && shortest > rounding.max(options.merge_distance).max(TAME)
    }

    fn merge(&mut self, ruler: &Ruler<'_>, closed: bool) -> Result<()> {
        let count = self.points.count;
        (self.kept, self.points.merged) = (memory::with_capacity(count + 1)?, memory::with_capacity(count)?);
        self.knots.truncate(1);
        self.kept.push(0);
        for point in 0..count {
            self.try_to_keep(point, ruler);
            self.points.merged.push(self.kept.len() as u32 - 1);
        }
        // The curve must end on this point, in place of any that it would merge with.
        let (end, ruler) =
            if closed { (0, *ruler) } else { (count - 1, Ruler { merge_distance: 0.0, ..*ruler }) };
        let mut has_ended = closed && self.try_to_keep(end, &ruler);
        while !has_ended && self.kept.len() > 1 {
            self.kept.pop();
            self.knots.pop();
            has_ended = self.try_to_keep(end, &ruler);
        }
        Ok(())
    }

    fn try_to_keep(&mut self, point: usize, ruler: &Ruler<'_>) -> bool {
        let last = self.kept.len() - 1;
        let knot = ruler.next_knot(self.kept[last] as usize, self.knots[last], point);
        self.knots.extend(knot);
        self.kept.extend(knot.map(|_| point as u32));
        knot.is_some()
    }
}

fn checked_size<D: Dim>(dim: D, points: &[f64]) -> Result<Size> {
    let size = Size::of(dim, points);
    if size.magnitude.is_nan() || size.magnitude > MAX_MAGNITUDE {
        check::points("points", points, dim.get())?;
    }
    Ok(size)
}

#[derive(Clone, Copy)]
struct Ruler<'a> {
    points: &'a [f64],
    dim: usize,
    extent: f64,
    merge_distance: f64,
    step: &'a dyn Fn(f64) -> f64,
}

impl Ruler<'_> {
    /// The knot of `point`, or `None` if it merges into `kept`.
    #[inline]
    fn next_knot(&self, kept: usize, knot: f64, point: usize) -> Option<f64> {
        let [from, to] = [kept, point].map(|i| &self.points[i * self.dim..][..self.dim]);
        let (unit, scale) = (unit(self.extent), unit(self.extent).recip());
        let chord = from.iter().zip(to).map(|(a, b)| ((b - a) * scale).powi(2)).sum::<f64>().sqrt() * unit;
        let next = knot + (self.step)(chord);
        let merges = chord <= self.merge_distance || same_point(from, to, self.extent);
        (!merges && (next > knot || next.is_infinite())).then_some(next)
    }
}
