//! The speed along one piece, and cells of the piece on which one quadrature rule integrates it.

use fearless_simd::{f64x4, prelude::*};

use super::hodograph::Hodograph;
use crate::curve::{Breaks, Cubics};
use crate::error::Result;
use crate::math::dim::Dim;
use crate::math::float::{larger, unit};
use crate::math::quadrature::{self, GAUSS_4, GAUSS_16, LOBATTO_12};
use crate::math::vector::largest;

/// Speeds are lengths per fraction of the piece.
pub(super) trait Speed {
    fn load(&mut self, piece: usize);
    fn at(&self, u: f64) -> f64;
    /// The length from `a` to `b`, within one cell.
    fn length(&self, a: f64, b: f64) -> f64;
    /// The same, over at most [`SHORT`] of the cell; `b` may be below `a`.
    fn short_length(&self, a: f64, b: f64) -> f64;
    /// Visits the cells in order, with their start and their length.
    fn cells(&self, visit: impl FnMut(f64, f64) -> Result<()>) -> Result<()>;
}

/// A cell's speed is analytic for a fifth of its width beyond its ends, so four nodes are exact to rounding over
/// this fraction of it.
pub(super) const SHORT: f64 = 0.02;

impl Speed for Hodograph<'_> {
    fn load(&mut self, piece: usize) {
        Hodograph::load(self, piece);
    }

    fn at(&self, u: f64) -> f64 {
        self.speed(u, 1.0 - u)[0] * self.piece.unit
    }

    fn length(&self, a: f64, b: f64) -> f64 {
        LOBATTO_12.apply(a, b, &mut |u, v| [self.speed(u, v)[0]])[0] * self.piece.unit
    }

    fn short_length(&self, a: f64, b: f64) -> f64 {
        GAUSS_4.apply(a, b, &mut |u, v| [self.speed(u, v)[0]])[0] * self.piece.unit
    }

    fn cells(&self, mut visit: impl FnMut(f64, f64) -> Result<()>) -> Result<()> {
        quadrature::adaptive(
            |u, v| self.speed(u, v),
            |start, [length, _]| visit(start, length * self.piece.unit),
        )
    }
}

/// If the squared speed has no zero in the Bernstein ellipse of this size round a cell, the 16-point Gauss rule is
/// within (64/15)·√2·ρ⁻³⁰/(ρ² − 1) of the cell's length: 3e-12, as a strict bound.
const RHO: f64 = 2.4;
/// A cell that holds a cusp never passes, and is taken once it is this short in the piece's unit.
const NEGLIGIBLE: f64 = 1e-16;

/// The speed of a cubic, with SIMD, and with cells chosen from the coefficients instead of by trial.
pub(super) struct CubicSpeed<'a, S, D: Dim> {
    simd: S,
    dim: D,
    cubics: &'a Cubics,
    breaks: &'a Breaks,
    piece: usize,
    /// The velocity's coefficients, in powers of u and in `unit`.
    velocity: [D::Vector; 3],
    unit: f64,
}

impl<'a, S: Simd, D: Dim> CubicSpeed<'a, S, D> {
    #[inline(always)]
    pub fn new(simd: S, dim: D, cubics: &'a Cubics, breaks: &'a Breaks) -> Self {
        let velocity = [dim.vector(0.0), dim.vector(0.0), dim.vector(0.0)];
        Self { simd, dim, cubics, breaks, piece: usize::MAX, velocity, unit: 1.0 }
    }

    #[inline(always)]
    fn coordinate(&self, k: usize) -> (f64, f64, f64) {
        (self.velocity[0].as_ref()[k], self.velocity[1].as_ref()[k], self.velocity[2].as_ref()[k])
    }

    /// The Gauss rule with the given nodes and weights, whose number is a multiple of 4.
    #[inline(always)]
    fn integrate(&self, a: f64, b: f64, nodes: &[f64], weights: &[f64]) -> f64 {
        let mut sum = f64x4::splat(self.simd, 0.0);
        for (nodes, weights) in nodes.as_chunks::<4>().0.iter().zip(weights.as_chunks::<4>().0) {
            let u = f64x4::load_array_ref(self.simd, nodes) * (b - a) + a;
            let mut square = f64x4::splat(self.simd, 0.0);
            for k in 0..self.dim.get() {
                let (c0, c1, c2) = self.coordinate(k);
                let velocity = (u * c2 + c1) * u + c0;
                square += velocity * velocity;
            }
            sum += square.sqrt() * f64x4::load_array_ref(self.simd, weights);
        }
        let [w, x, y, z] = sum.to_array();
        ((w + y) + (x + z)) * ((b - a) * self.unit)
    }

    /// Whether the constant term of the squared speed, in Chebyshev polynomials, outweighs the rest on the ellipse.
    #[inline(always)]
    fn is_cell(&self, middle: f64, half: f64) -> bool {
        let (mut aa, mut ab, mut ac, mut bb, mut bc, mut cc) = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
        for k in 0..self.dim.get() {
            let (c0, c1, c2) = self.coordinate(k);
            let c = 0.5 * half * half * c2;
            let (a, b) = ((c2 * middle + c1) * middle + c0 + c, (2.0 * c2 * middle + c1) * half);
            (aa, ab, ac, bb, bc, cc) =
                (aa + a * a, ab + a * b, ac + a * c, bb + b * b, bc + b * c, cc + c * c);
        }
        let size = |power: i32| 0.5 * (RHO.powi(power) + RHO.powi(-power));
        let constant = aa + 0.5 * (bb + cc);
        let rest = (2.0 * ab + bc).abs() * size(1)
            + (2.0 * ac + 0.5 * bb).abs() * size(2)
            + bc.abs() * size(3)
            + 0.5 * cc * size(4);
        (rest <= constant) | (constant * half * half <= NEGLIGIBLE * NEGLIGIBLE)
    }
}

impl<S: Simd, D: Dim> Speed for CubicSpeed<'_, S, D> {
    #[inline(always)]
    fn load(&mut self, piece: usize) {
        if std::mem::replace(&mut self.piece, piece) == piece {
            return;
        }
        let (d, h) = (self.dim.get(), self.breaks.width(piece));
        let c = &self.cubics.all()[piece * 4 * d..][..4 * d];
        let [c0, c1, c2] = &mut self.velocity;
        let (c0, c1, c2) = (c0.as_mut(), c1.as_mut(), c2.as_mut());
        for k in 0..d {
            (c0[k], c1[k], c2[k]) =
                (c[d + k] * h, 2.0 * c[2 * d + k] * h * h, 3.0 * c[3 * d + k] * h * h * h);
        }
        self.unit = unit(larger(largest(c0), larger(largest(c1), largest(c2))));
        let scale = self.unit.recip();
        for k in 0..d {
            (c0[k], c1[k], c2[k]) = (c0[k] * scale, c1[k] * scale, c2[k] * scale);
        }
    }

    #[inline(always)]
    fn at(&self, u: f64) -> f64 {
        let mut square = 0.0;
        for k in 0..self.dim.get() {
            let (c0, c1, c2) = self.coordinate(k);
            square += ((u * c2 + c1) * u + c0).powi(2);
        }
        square.sqrt() * self.unit
    }

    #[inline(always)]
    fn length(&self, a: f64, b: f64) -> f64 {
        self.integrate(a, b, &GAUSS_16.nodes, &GAUSS_16.weights)
    }

    #[inline(always)]
    fn short_length(&self, a: f64, b: f64) -> f64 {
        self.integrate(a, b, &GAUSS_4.nodes, &GAUSS_4.weights)
    }

    #[inline(always)]
    fn cells(&self, mut visit: impl FnMut(f64, f64) -> Result<()>) -> Result<()> {
        // Cells are dyadic, in steps of 2⁻⁵⁰; each starts as wide as its start's alignment allows.
        const WHOLE: i64 = 1 << 50;
        const STEP: f64 = 1.0 / WHOLE as f64;
        let (mut start, mut width) = (0, WHOLE);
        while start < WHOLE {
            let (a, half) = (start as f64 * STEP, width as f64 * (0.5 * STEP));
            if self.is_cell(a + half, half) || width == 1 {
                visit(a, self.length(a, a + 2.0 * half))?;
                start += width;
                width = start & -start;
            } else {
                width /= 2;
            }
        }
        Ok(())
    }
}

/// Evaluates `$body` with `$speed` bound to the best [`Speed`] for the curve, compiled for this processor.
macro_rules! with_speed {
    ($curve:expr, $speed:ident => $body:expr) => {
        match $curve.pieces() {
            $crate::curve::Pieces::Cubics(cubics) => $crate::math::dim::with_dim!($curve.dim(), dim => {
                fearless_simd::dispatch!(fearless_simd::Level::new(), simd => {
                    let $speed = &mut $crate::geometry::speed::CubicSpeed::new(simd, dim, cubics, $curve.break_table());
                    $body
                })
            }),
            $crate::curve::Pieces::Beziers(_) => {
                let $speed = &mut $crate::geometry::hodograph::Hodograph::new($curve)?;
                $body
            }
        }
    };
}

pub(super) use with_speed;
