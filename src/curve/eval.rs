//! Points and derivatives at batches of parameters.

use super::beziers::MAX_RATIONAL_ORDER;
use super::breaks::Place;
use super::{Curve, Pieces, kernels};
use crate::check;
use crate::error::{Result, ensure, error};
use crate::math::dim::with_dim;
use crate::math::float::EPSILON;
use crate::{memory, threads};

/// A value this fraction of its range outside the range is there by rounding alone.
const ROUNDING_SLACK: f64 = 1e-12;

/// Places are looked up this many at a time.
const BLOCK: usize = 16;

/// What becomes of a parameter outside an open curve's domain.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Outside {
    Refuse,
    Continue,
}

impl Curve {
    /// The points at `params`, which may come in any order.
    ///
    /// At a break the piece to the right is used. A closed curve wraps parameters; on an open one, a parameter
    /// outside the domain by more than rounding is an error.
    ///
    /// ```
    /// let curve = knotwork::fit(&[0.0, 1.0, 4.0, 1.0], 2, &Default::default())?;
    /// assert_eq!(curve.eval(&[4.0, 2.5])?, [4.0, 1.0, 2.5, 1.0]);
    /// # Ok::<(), knotwork::Error>(())
    /// ```
    pub fn eval(&self, params: &[f64]) -> Result<Vec<f64>> {
        self.derivative(0, params)
    }

    /// As [`eval`](Self::eval), into a slice of `params.len() × dim` numbers.
    #[inline]
    pub fn eval_into(&self, params: &[f64], points: &mut [f64]) -> Result<()> {
        let (count, dim, len) = (params.len(), self.dim(), points.len());
        ensure!(
            count.checked_mul(dim) == Some(len),
            Argument,
            "points holds {len} numbers, not {count} x {dim}"
        );
        self.derivative_into(0, Outside::Refuse, params, points)
    }

    /// The derivatives of the given order at `params`. Order 0 gives the points.
    pub fn derivative(&self, order: usize, params: &[f64]) -> Result<Vec<f64>> {
        self.collect_derivatives(order, Outside::Refuse, params)
    }

    /// As [`derivative`](Self::derivative), but an open curve continues its end pieces outside its domain.
    pub fn extrapolate(&self, order: usize, params: &[f64]) -> Result<Vec<f64>> {
        self.collect_derivatives(order, Outside::Continue, params)
    }

    fn collect_derivatives(&self, order: usize, outside: Outside, params: &[f64]) -> Result<Vec<f64>> {
        let len = check::array_len("the result", params.len(), self.dim())?;
        memory::written(len, |vectors| self.derivative_into(order, outside, params, vectors))
    }

    #[inline(always)]
    pub(crate) fn derivative_into(
        &self,
        order: usize,
        outside: Outside,
        params: &[f64],
        out: &mut [f64],
    ) -> Result<()> {
        match (self.pieces(), params) {
            (Pieces::Cubics(cubics), &[t]) if order == 0 && outside == Outside::Refuse => {
                let (t, finder) = (self.inside(t, 0)?, self.break_table().finder()?);
                let index = finder.find(t);
                with_dim!(self.dim(), dim => cubics.point(dim, index, t - finder.breaks[index], out));
                Ok(())
            }
            _ => self.derivative_batch(order, outside, params, out),
        }
    }

    fn derivative_batch(
        &self,
        order: usize,
        outside: Outside,
        params: &[f64],
        out: &mut [f64],
    ) -> Result<()> {
        ensure!(
            order <= MAX_RATIONAL_ORDER || !self.is_rational(),
            Limit,
            "order is {order}; the limit on a rational curve is {MAX_RATIONAL_ORDER}"
        );
        let dim = self.dim();
        match self.pieces() {
            Pieces::Cubics(cubics) if order == 0 && outside == Outside::Refuse => {
                threads::map(params, out, dim, dim, |first, params, out| {
                    kernels::points(self, cubics, first, params, out)
                })
            }
            _ => threads::map(params, out, dim, dim * self.degree(), |first, params, out| {
                self.derivative_chunk(order, outside, first, params, out)
            }),
        }
    }

    fn derivative_chunk(
        &self,
        order: usize,
        outside: Outside,
        first: usize,
        params: &[f64],
        out: &mut [f64],
    ) -> Result<()> {
        let breaks = self.break_table();
        let (finder, last) = (breaks.finder()?, self.piece_count() - 1);
        let may_leave = outside == Outside::Continue && !self.is_closed();
        let mut piece = 0;
        for (i, (&given, vector)) in params.iter().zip(out.chunks_exact_mut(self.dim())).enumerate() {
            let t = if may_leave && given.is_finite() { given } else { self.inside(given, first + i)? };
            piece = finder.find_near(piece, t).min(last);
            match self.pieces() {
                _ if order == 0 && t == self.domain().1 => {
                    vector.copy_from_slice(self.point_at_break(last + 1))
                }
                Pieces::Cubics(cubics) if order == 0 => {
                    with_dim!(self.dim(), dim => cubics.point(dim, piece, t - finder.breaks[piece], vector));
                }
                Pieces::Cubics(cubics) => cubics.derivative(order, piece, t - finder.breaks[piece], vector),
                Pieces::Beziers(beziers) if order == 0 => {
                    beziers.point(piece, breaks.fractions(piece, t), vector)
                }
                Pieces::Beziers(beziers) => {
                    beziers.derivative(order, piece, breaks.fractions(piece, t), breaks.width(piece), vector);
                }
            }
            if !vector.iter().all(|x| x.is_finite()) {
                let (index, (start, end)) = (first + i, self.domain());
                ensure!(
                    t >= start && t <= end,
                    Domain,
                    "the curve, continued to params[{index}] = {t:?}, is not finite there"
                );
                return Err(check::out_of_range(&format!("the derivative at params[{index}] = {t:?}")));
            }
        }
        Ok(())
    }

    /// `params[index] = t`, brought into the domain.
    #[inline(always)]
    pub(crate) fn inside(&self, t: f64, index: usize) -> Result<f64> {
        let domain = self.domain();
        if t >= domain.0 && t <= domain.1 {
            Ok(t)
        } else {
            wrap("params", index, t, domain, self.is_closed())
        }
    }

    /// The place of `params[index] = t`, and the fraction of its piece that lies after it.
    #[inline]
    pub(crate) fn place(&self, t: f64, index: usize) -> Result<(Place, f64)> {
        let t = self.inside(t, index)?;
        let piece = self.break_table().finder()?.find(t).min(self.piece_count() - 1);
        let (u, v) = self.break_table().fractions(piece, t);
        Ok((Place { piece, u }, v))
    }

    /// Visits the [place](Self::place) of each of `params`, the first of which has index `first` in the caller's
    /// array. A block of them is looked up first, so that their cache misses overlap.
    #[inline(always)]
    pub(crate) fn for_places(
        &self,
        first: usize,
        params: &[f64],
        mut visit: impl FnMut(usize, Place, f64) -> Result<()>,
    ) -> Result<()> {
        let (breaks, last) = (self.break_table(), self.piece_count() - 1);
        let finder = breaks.finder()?;
        let mut found = [(0, 0.0); BLOCK];
        for (block, params) in params.chunks(BLOCK).enumerate() {
            for (i, (&t, found)) in params.iter().zip(&mut found).enumerate() {
                let t = self.inside(t, first + block * BLOCK + i)?;
                *found = (finder.find(t).min(last), t);
                self.prefetch_piece(found.0);
            }
            for (i, &(piece, t)) in found[..params.len()].iter().enumerate() {
                let (u, v) = breaks.fractions(piece, t);
                visit(block * BLOCK + i, Place { piece, u }, v)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn prefetch_piece(&self, index: usize) {
        if let Pieces::Cubics(cubics) = self.pieces() {
            let piece = cubics.piece(index);
            kernels::prefetch(&piece[0]);
            kernels::prefetch(&piece[piece.len() - 1]);
        }
    }

    /// The pieces from `a` to `b`, each with the parameters of its share.
    pub(crate) fn spans(&self, a: f64, b: f64) -> Result<impl Iterator<Item = (usize, f64, f64)>> {
        let breaks = self.breaks();
        let pieces =
            (self.place(a, 0)?.0.piece..self.piece_count()).take_while(move |&index| breaks[index] < b);
        Ok(pieces.map(move |index| (index, breaks[index].max(a), breaks[index + 1].min(b))))
    }

    /// Writes the point at a place.
    #[inline]
    pub(crate) fn point_at(&self, Place { piece, u }: Place, point: &mut [f64]) {
        match self.pieces() {
            _ if u == 1.0 => point.copy_from_slice(self.point_at_break(piece + 1)),
            Pieces::Cubics(cubics) => {
                with_dim!(self.dim(), dim => cubics.point(dim, piece, u * self.break_table().width(piece), point));
            }
            Pieces::Beziers(beziers) => beziers.point(piece, (u, 1.0 - u), point),
        }
    }
}

/// Brings `name[index] = value`, which lies outside its range, into it: round a loop, or back from a rounding error.
#[inline(never)]
pub(crate) fn wrap(
    name: &str,
    index: usize,
    value: f64,
    (start, end): (f64, f64),
    closed: bool,
) -> Result<f64> {
    ensure!(value.is_finite(), Data, "{name}[{index}] is {value:?}; every number must be finite");
    let period = end - start;
    if closed && period > 0.0 {
        let past = if (value - start).is_finite() { value - start } else { value % period - start };
        return Ok((start + past.rem_euclid(period)).min(end));
    }
    let slack = (ROUNDING_SLACK * period).max(4.0 * EPSILON * start.abs().max(end.abs()));
    if closed || (value >= start - slack && value <= end + slack) {
        return Ok(value.clamp(start, end));
    }
    Err(error!(
        Domain,
        "{name}[{index}] = {value:?} lies outside the curve, which runs from {start:?} to {end:?}"
    ))
}
