//! Points with knots, before a scheme makes a curve of them.

use super::knots::Spacing;
use super::nodes::{Nodes, STEP};
use super::options::FitOptions;
use crate::curve::{Cubics, PointBreaks};
use crate::error::Result;
use crate::math::dim::Dim;
use crate::memory;

/// A loop ends with its first point again.
pub(crate) struct Draft<D> {
    pub dim: D,
    /// The numbers of the [`Nodes`].
    pub table: Vec<f64>,
    pub knots: Vec<f64>,
    pub points: PointBreaks,
    /// The extent of the points, or a bound on it.
    pub extent: f64,
}

impl<D: Dim> Draft<D> {
    /// `options` are checked, and do not ask for the best exponent.
    #[inline]
    pub fn new(dim: D, input: &[f64], options: &FitOptions<'_>) -> Result<Self> {
        let (d, Spacing { knots, points, kept, extent }) = (dim.get(), Spacing::new(dim, input, options)?);
        let mut table = memory::zeros(Cubics::capacity(knots.len() - 1, d))?;
        table.truncate(knots.len() * 4 * d);
        for (i, (node, knot)) in table.chunks_exact_mut(4 * d).zip(&knots).enumerate() {
            let point = kept.get(i).map_or(if i < points.count { i } else { 0 }, |&point| point as usize);
            node[..d].copy_from_slice(&input[point * d..][..d]);
            // Steps are differences of the rounded knots, so that the pieces meet.
            node[STEP * d] = knots.get(i + 1).unwrap_or(knot) - knot;
        }
        Ok(Self { dim, table, knots, points, extent })
    }

    #[inline(always)]
    pub fn nodes(&mut self) -> Nodes<'_, D> {
        Nodes { dim: self.dim, numbers: &mut self.table }
    }
}
