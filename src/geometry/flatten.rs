//! A polyline within a tolerance: each segment reaches as far as a bound from control points allows.

use super::corners::corners;
use super::hodograph::Hodograph;
use crate::check::{self, MAX_PIECES};
use crate::curve::{Curve, Frame};
use crate::error::{Result, ensure};
use crate::math::bezier::{Halving, Verdict};
use crate::math::float::{EPSILON, larger, unit};
use crate::math::quadrature::GAUSS_24;
use crate::math::reach::Reach;
use crate::math::vector::{cross, norm, to_segment};
use crate::memory;

/// A deviation is bounded to within this factor, which costs half as much in segments.
const TIGHTNESS: f64 = 1.03;
const REACH: Reach = Reach { order: 2.0, slack: 0.03 };
/// If a segment fits, every shorter one from the same start is within twice the tolerance.
const HOPELESS: f64 = 2.0;
/// Past a segment that fails, longer ones are tried in steps of this factor, this many times.
const LOOK_AHEAD: (f64, usize) = (1.08, 18);

impl Curve {
    /// The parameters of a polyline that stays within `tolerance` of the curve, with both ends and every corner.
    ///
    /// ```
    /// let circle = knotwork::Curve::from_arc(&[0.0, 0.0], &[1.0, 0.0], &[0.0, 1.0], 0.0, std::f64::consts::TAU)?;
    /// let polygon = circle.eval(&circle.flatten(1e-3)?)?;
    /// assert!(polygon.len() / 2 < 80);
    /// # Ok::<(), knotwork::Error>(())
    /// ```
    pub fn flatten(&self, tolerance: f64) -> Result<Vec<f64>> {
        check::tolerance(tolerance)?;
        let size = self.size()?;
        let rounding = EPSILON
            * (self.dim() as f64).sqrt()
            * (2.0 * size.magnitude + (4 + self.degree()) as f64 * size.extent);
        check::tolerance_above(tolerance, 2.0 * rounding)?;
        ensure!(!self.needs_too_many_vertices(tolerance - rounding)?, Limit, "{}", too_many(tolerance));

        let mut frame = Frame::new(self)?;
        frame.unit = unit(size.extent);
        let room = ((tolerance - rounding) / frame.unit).min(1e100);
        let mut segments =
            Segments { frame, room, tolerance, end: memory::zeros(self.dim())?, halving: Halving::default() };
        let (mut params, mut step) = (vec![self.domain().0], self.break_table().width(0));
        let stops = corners(self)?.into_iter().map(|corner| self.break_table().param(corner));
        for stop in stops.chain([self.domain().1]) {
            while let Some(&start) = params.last().filter(|&&start| start < stop) {
                let end = segments.farthest(start, stop, step)?;
                step = if end < stop { end - start } else { step.max(end - start) };
                ensure!(params.len() < MAX_PIECES, Limit, "{}", too_many(tolerance));
                memory::push(&mut params, end)?;
            }
        }
        Ok(params)
    }

    /// The count tends to ∫√(κ/8ε) ds, which tells at once when it is far past the limit.
    fn needs_too_many_vertices(&self, tolerance: f64) -> Result<bool> {
        let most_per_piece =
            self.degree() as f64 * (self.size()?.extent / tolerance).sqrt() * (self.dim() as f64).powf(0.25);
        if most_per_piece * self.piece_count() as f64 <= MAX_PIECES as f64 {
            return Ok(false);
        }
        let (mut hodograph, mut count) = (Hodograph::new(self)?, 0.0);
        let (mut velocity, mut change) = (memory::zeros(self.dim())?, memory::zeros(self.dim())?);
        for index in 0..self.piece_count() {
            let hodograph = hodograph.load(index);
            let [bend] = GAUSS_24.apply(0.0, 1.0, &mut |u, v| {
                hodograph.rows.value_and_slope(u, v, &mut velocity, &mut change);
                let across = cross(&velocity, &change).abs() / norm(&velocity) - hodograph.noise(u, v);
                [across.max(0.0).sqrt() / hodograph.piece.denominator(u, v)]
            });
            // A piece that needs under two segments may share them with its neighbours.
            count += Some(bend * (hodograph.piece.unit / (8.0 * tolerance)).sqrt())
                .filter(|&n| n > 2.0)
                .unwrap_or(0.0);
        }
        Ok(count > MAX_PIECES as f64)
    }
}

fn too_many(tolerance: f64) -> String {
    format!("tolerance {tolerance:?} needs more than the limit of {MAX_PIECES} vertices; use a larger one")
}

struct Segments<'a> {
    frame: Frame<'a>,
    /// What rounding leaves of the tolerance, in the frame's unit.
    room: f64,
    tolerance: f64,
    end: Vec<f64>,
    halving: Halving,
}

impl Segments<'_> {
    fn farthest(&mut self, start: f64, stop: f64, guess: f64) -> Result<f64> {
        self.frame.move_to(start)?;
        let limit = stop - start;
        let end = |step: f64| if step >= limit { stop } else { (start + step).clamp(start.next_up(), stop) };
        let mut step = REACH.longest(guess, limit, |step| {
            let ratio = self.deviation(start, end(step))?;
            if ratio > 1.0 && end(step) == start.next_up() {
                Err(check::coarse_parameters(self.tolerance, start))
            } else {
                Ok(ratio)
            }
        })?;
        // Across an inflection or a ripple the deviation can fall again. On a plain arc one trial rules that out.
        if step < limit && self.deviation(start, end(1.5 * step))? <= HOPELESS {
            let (mut trial, mut misses) = (step, 0);
            while trial < limit && misses < LOOK_AHEAD.1 {
                trial = limit.min(trial * LOOK_AHEAD.0);
                match self.deviation(start, end(trial))? {
                    ratio if ratio <= 1.0 => (step, misses) = (trial, 0),
                    ratio if ratio <= HOPELESS => misses += 1,
                    _ => break,
                }
            }
        }
        Ok(end(step))
    }

    /// How far the curve from `a` to `b` strays from its chord, over the tolerance. Up to 1 it is a strict bound;
    /// well above, an estimate.
    fn deviation(&mut self, a: f64, b: f64) -> Result<f64> {
        self.frame.point(b, &mut self.end)?;
        let (end, scale) = (&self.end[..], self.room.powi(-2));
        // Both are squares.
        let (mut reached, mut bound) = (0.0_f64, 0.0_f64);
        for (index, from, to) in self.frame.spans(a, b)? {
            self.frame.cut(index, from, to);
            let len = self.frame.rows.len();
            self.halving.search(self.frame.rows.all(), len, |rows, part| {
                let (mut hull, weights) = (0.0, &rows[end.len() * len..]);
                for i in 0..len {
                    let unweight = weights.get(i).map_or(1.0, |weight| weight.recip());
                    let square =
                        to_segment(end.iter().enumerate().map(|(k, &e)| (rows[k * len + i] * unweight, e))).1
                            * scale;
                    hull = larger(hull, square);
                    reached = if i == 0 || i == len - 1 { larger(reached, square) } else { reached };
                }
                let is_tight = hull <= larger(reached * TIGHTNESS * TIGHTNESS, larger(bound, 0.01));
                if is_tight || part.is_smallest() || (reached > HOPELESS * HOPELESS && hull <= 4.0 * reached)
                {
                    bound = larger(bound, hull);
                    return Verdict::Done;
                }
                Verdict::Halve
            })?;
            if reached > 100.0 {
                break;
            }
        }
        Ok(bound.sqrt())
    }
}
