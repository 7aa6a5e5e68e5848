//! Curvature at a place.

use super::hodograph::{Hodograph, Side};
use crate::curve::{Curve, Pieces};
use crate::error::Result;
use crate::math::bernstein::binomials;
use crate::math::dim::{Dim, with_dim};
use crate::math::quadratic::Quadratic;
use crate::math::vector::{cross, dot, norm};
use crate::{memory, threads};

/// A cubic this fast, in its own unit, is clearly not at rest.
const MOVING: f64 = 1e-6;
const NANOSECONDS_PER_QUERY: usize = 20;

impl Curve {
    /// The curvature at each parameter: signed in the plane, where a left turn is positive, and otherwise its size.
    ///
    /// Where the speed is zero it is the limit along the piece, which is infinite at a cusp.
    pub fn curvature(&self, params: &[f64]) -> Result<Vec<f64>> {
        memory::written(params.len(), |curvatures| self.curvature_into(params, curvatures))
    }

    pub(crate) fn curvature_into(&self, params: &[f64], curvatures: &mut [f64]) -> Result<()> {
        threads::map(
            params,
            curvatures,
            1,
            NANOSECONDS_PER_QUERY,
            |first, params, curvatures| with_dim!(self.dim(), dim => self.curvature_chunk(dim, first, params, curvatures)),
        )
    }

    fn curvature_chunk<D: Dim>(
        &self,
        dim: D,
        first: usize,
        params: &[f64],
        curvatures: &mut [f64],
    ) -> Result<()> {
        let (mut cubic, mut velocity, mut change) = (Quadratic::new(dim)?, dim.zeros()?, dim.zeros()?);
        let (velocity, change, mut bend) = (velocity.as_mut(), change.as_mut(), None);
        self.for_places(
            first,
            params,
            #[inline(always)]
            |i, place, v| {
                if let Pieces::Cubics(cubics) = self.pieces() {
                    cubics.velocity(dim, place.piece, self.break_table().width(place.piece), &mut cubic);
                    for k in 0..dim.get() {
                        let ((c0, c1, c2), u) = (cubic.coordinate(k), place.u);
                        (velocity[k], change[k]) = ((c2 * u + c1) * u + c0, 2.0 * c2 * u + c1);
                    }
                    let square = dot(velocity, velocity);
                    if square > MOVING * MOVING {
                        curvatures[i] = cross(velocity, change) / (square * square.sqrt()) / cubic.unit;
                        return Ok(());
                    }
                }
                let bend = match &mut bend {
                    Some(bend) => bend,
                    None => bend.insert(Bend::new(self)?),
                };
                bend.hodograph.load(place.piece);
                curvatures[i] = bend.curvature(place.u, v) / bend.hodograph.piece.unit;
                Ok(())
            },
        )
    }
}

/// Curvature is g²·(N × N′)/‖N‖³.
struct Bend<'a> {
    hodograph: Hodograph<'a>,
    velocity: Vec<f64>,
    change: Vec<f64>,
}

impl<'a> Bend<'a> {
    fn new(curve: &'a Curve) -> Result<Self> {
        let vector = || memory::zeros(curve.dim());
        Ok(Self { hodograph: Hodograph::new(curve)?, velocity: vector()?, change: vector()? })
    }

    /// In the piece's unit.
    fn curvature(&mut self, u: f64, v: f64) -> f64 {
        self.hodograph.rows.value_and_slope(u, v, &mut self.velocity, &mut self.change);
        let (size, g) = (norm(&self.velocity), self.hodograph.piece.denominator(u, v));
        if size > self.hodograph.noise(u, v) {
            return cross(&self.velocity, &self.change) * g * g / (size * size * size);
        }
        // At the piece's end, or on a stretch at rest that reaches it, the limit is from the other side.
        let after = if v > 0.0 { self.limit(u, Side::After).map(|limit| limit / v) } else { None };
        let sign = if self.velocity.len() == 2 { -1.0 } else { 1.0 };
        after
            .or_else(|| self.limit(u, Side::Before).map(|limit| sign * limit / u))
            .map_or(0.0, |limit| limit * g * g + 0.0)
    }

    /// With N = a δᵏ + … + b δᵐ + …, where b is the first term across a, (N × N′)/‖N‖³ goes as δ^(m − 2k − 1).
    fn limit(&mut self, u: f64, side: Side) -> Option<f64> {
        let hodograph = &mut self.hodograph;
        hodograph.look(u, side);
        let k = hodograph.order_of_rest(false)?;
        let (a, b, len) = (&mut self.velocity, &mut self.change, hodograph.part.len());
        let blur = hodograph.control(k, a);
        for m in k + 1..len.min(2 * k + 2) {
            let other_blur = hodograph.control(m, b);
            let across = cross(a, b);
            if across.abs() > blur * norm(b) + other_blur * norm(a) {
                let binomials = binomials(len - 1);
                let finite =
                    (m - k) as f64 * binomials[m] * across / (binomials[k].powi(2) * norm(a).powi(3));
                return Some(if m == 2 * k + 1 { finite } else { f64::INFINITY.copysign(across) });
            }
        }
        Some(0.0)
    }
}
