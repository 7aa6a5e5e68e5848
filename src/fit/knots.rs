//! Merges repeated points and gives each of the others its knot.

use super::nodes::{Nodes, STEP};
use super::options::{FitOptions, Knots};
use crate::check::{self, MAX_MAGNITUDE};
use crate::curve::{Cubics, PointBreaks};
use crate::error::{Result, ensure};
use crate::math::dim::Dim;
use crate::math::float::{SAME_POINT, unit};
use crate::math::vector::{Size, distance, same_point};
use crate::memory;

/// Points with knots, before a scheme makes a curve of them. A loop ends with its first point again.
pub(crate) struct Draft<D> {
    pub dim: D,
    /// The numbers of the [`Nodes`].
    pub table: Vec<f64>,
    pub knots: Vec<f64>,
    pub points: PointBreaks,
    pub size: Size,
}

impl<D: Dim> Draft<D> {
    /// `options` are checked, and do not ask for the best exponent.
    #[inline]
    pub fn new(dim: D, points: &[f64], options: &FitOptions<'_>) -> Result<Self> {
        let count = points.len() / dim.get();
        let size = Size::of(dim, points);
        if size.magnitude.is_nan() || size.magnitude > MAX_MAGNITUDE {
            check::points("points", points, dim.get())?;
        }
        ensure!(count >= 2, Data, "the number of points is {count}; a curve needs at least 2");
        let mut draft = Self {
            dim,
            table: memory::with_capacity(Cubics::capacity(count - usize::from(!options.closed), dim.get()))?,
            knots: memory::with_capacity(count + 2)?,
            points: PointBreaks { count, last_break: 0, merged: Vec::new() },
            size,
        };
        match options.knots {
            Knots::Given(params) => draft.take_given(points, params, options.closed)?,
            Knots::Centripetal => draft.measure(points, options, f64::sqrt)?,
            Knots::Uniform => draft.measure(points, options, |_| 1.0)?,
            Knots::Exponent(exponent) => draft.measure(points, options, |chord| chord.powf(exponent))?,
            Knots::Chord | Knots::BestExponent => draft.measure(points, options, |chord| chord)?,
        }
        let pieces = draft.knots.len() - 1;
        ensure!(
            pieces >= 3 || !options.closed,
            Data,
            "a closed curve needs 3 distinct points, and the {count} given have only {}",
            pieces.max(1)
        );
        ensure!(pieces >= 1, Data, "all {count} points merge into one; a curve needs 2 distinct points");
        check::piece_count(pieces)?;
        check::in_range("the last knot", draft.knots[pieces])?;
        draft.points.last_break = pieces;
        Ok(draft)
    }

    #[inline(always)]
    pub fn nodes(&mut self) -> Nodes<'_, D> {
        Nodes { dim: self.dim, numbers: &mut self.table }
    }

    /// Appends a node. Steps are differences of the rounded knots, so that the pieces meet.
    #[inline(always)]
    fn push(&mut self, point: &[f64], knot: f64) {
        let (d, start) = (self.dim.get(), self.table.len());
        if let Some(before) = self.knots.last() {
            self.table[start - (4 - STEP) * d] = knot - before;
        }
        self.table.extend_from_slice(&point[..d]);
        self.table.extend(std::iter::repeat_n(0.0, 3 * d));
        self.knots.push(knot);
    }

    fn pop(&mut self) {
        self.knots.pop();
        self.table.truncate(self.knots.len() * 4 * self.dim.get());
    }

    fn take_given(&mut self, points: &[f64], params: &[f64], closed: bool) -> Result<()> {
        check::increasing("params", params)?;
        let (d, last) = (self.dim.get(), params.len() - 1);
        let (first_point, last_point) = (&points[..d], &points[last * d..]);
        ensure!(
            !closed || same_point(first_point, last_point, self.size.extent),
            Data,
            "points[{last}] is {:?} from points[0]; with given knots a closed curve must end by repeating its \
             first point",
            distance(first_point, last_point)
        );
        points.chunks_exact(d).zip(params).for_each(|(point, &knot)| self.push(point, knot));
        Ok(())
    }

    #[inline(always)]
    fn measure(&mut self, points: &[f64], options: &FitOptions<'_>, step: impl Fn(f64) -> f64) -> Result<()> {
        let d = self.dim.get();
        let ruler = Ruler::new(self.dim, self.size, options.merge_distance, step);
        let (mut kept, mut knot) = (&points[..d], 0.0);
        self.push(kept, knot);
        let mut last_was_merged = false;
        for (i, point) in points.chunks_exact(d).enumerate().skip(1) {
            let next = ruler.next_knot(kept, knot, point);
            last_was_merged = next.is_none();
            if let Some(next) = next {
                (kept, knot) = (point, next);
                self.push(kept, knot);
            } else if self.points.merged.is_empty() {
                self.points.merged = memory::with_capacity(self.points.count)?;
                self.points.merged.extend(0..i as u32);
            }
            if !self.points.merged.is_empty() {
                self.points.merged.push(self.knots.len() as u32 - 1);
            }
        }
        if options.closed {
            self.end_on(&points[..d], &ruler);
        } else if last_was_merged && self.knots.len() > 1 {
            self.pop();
            self.end_on(&points[points.len() - d..], &Ruler { merge_distance: 0.0, ..ruler });
        }
        Ok(())
    }

    /// Appends the point that the curve must end on, in place of any that it would merge with.
    fn end_on(&mut self, point: &[f64], ruler: &Ruler<D, impl Fn(f64) -> f64>) {
        loop {
            let last = self.knots.len() - 1;
            match ruler.next_knot(&self.table[last * 4 * self.dim.get()..], self.knots[last], point) {
                Some(knot) => return self.push(point, knot),
                None if last == 0 => return,
                None => self.pop(),
            }
        }
    }
}

struct Ruler<D, F> {
    dim: D,
    extent: f64,
    /// Chords are measured in this unit, so that their squares stay in range.
    unit: f64,
    merge_distance: f64,
    /// No longer chord can be a rounding error.
    suspect: f64,
    step: F,
}

impl<D: Dim, F: Fn(f64) -> f64> Ruler<D, F> {
    #[inline(always)]
    fn new(dim: D, Size { extent, magnitude }: Size, merge_distance: f64, step: F) -> Self {
        let suspect = 2.0 * SAME_POINT * dim.get() as f64 * extent.max(magnitude);
        Self { dim, extent, unit: unit(extent), merge_distance, suspect, step }
    }

    /// The knot of `point`, or `None` if it merges into `kept`.
    #[inline(always)]
    fn next_knot(&self, kept: &[f64], knot: f64, point: &[f64]) -> Option<f64> {
        let (d, scale) = (self.dim.get(), self.unit.recip());
        let chord = (0..d).map(|k| ((point[k] - kept[k]) * scale).powi(2)).sum::<f64>().sqrt() * self.unit;
        if chord <= self.merge_distance
            || (chord <= self.suspect && same_point(&kept[..d], point, self.extent))
        {
            return None;
        }
        let next = knot + (self.step)(chord);
        (next > knot || next.is_infinite()).then_some(next)
    }
}
