//! The speed along one piece, and cells of the piece on which one quadrature rule integrates it.

use fearless_simd::{f64x4, f64x8, prelude::*};

use super::hodograph::Hodograph;
use crate::curve::{Breaks, Cubics};
use crate::error::Result;
use crate::math::bernstein::MAX_DEPTH;
use crate::math::dim::Dim;
use crate::math::float::{larger, unit};
use crate::math::quadrature::{self, GAUSS_4, GAUSS_24, LOBATTO_12};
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

/// A cell's speed is analytic for a twelfth of its width beyond its ends, so four nodes are exact to rounding over
/// this fraction of it.
pub(super) const SHORT: f64 = 0.01;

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

/// If the squared speed has no zero in the Bernstein ellipse of this size round a cell, the 24-point Gauss rule is
/// within (64/15)·√2·ρ⁻⁴⁶/(ρ² − 1) of the cell's length: 5e-12, as a strict bound.
const RHO: f64 = 1.8;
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
    pub fn new(simd: S, dim: D, cubics: &'a Cubics, breaks: &'a Breaks) -> Result<Self> {
        let velocity = [dim.zeros()?, dim.zeros()?, dim.zeros()?];
        Ok(Self { simd, dim, cubics, breaks, piece: usize::MAX, velocity, unit: 1.0 })
    }

    #[inline(always)]
    fn coordinate(&self, k: usize) -> (f64, f64, f64) {
        (self.velocity[0].as_ref()[k], self.velocity[1].as_ref()[k], self.velocity[2].as_ref()[k])
    }

    /// The speed, in `unit`, at each lane.
    #[inline(always)]
    fn speeds<V: SimdFloat<S, Element = f64>>(&self, u: V) -> V {
        let mut square = V::splat(self.simd, 0.0);
        for k in 0..self.dim.get() {
            let (c0, c1, c2) = self.coordinate(k);
            let velocity = (u * c2 + c1) * u + c0;
            square += velocity * velocity;
        }
        square.sqrt()
    }

    /// Which of the part from `start`, its halves and its quarters are cells, as bits 1, 2 to 3, and 4 to 7. One is if
    /// the constant term of its squared speed, in Chebyshev polynomials, outweighs the rest on the ellipse.
    #[inline(always)]
    fn cell_bits(&self, start: f64, width: f64) -> u64 {
        let half = f64x8::load_array(self.simd, [0.0, 0.5, 0.25, 0.25, 0.125, 0.125, 0.125, 0.125]) * width;
        let middle =
            f64x8::load_array(self.simd, [0.0, 0.5, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875]) * width + start;
        let (square, [mut aa, mut ab, mut ac, mut bb, mut bc, mut cc]) =
            (half * half, [f64x8::splat(self.simd, 0.0); 6]);
        for k in 0..self.dim.get() {
            let (c0, c1, c2) = self.coordinate(k);
            let (c, slope) = (square * (0.5 * c2), middle * c2 + c1);
            let (a, b) = (slope * middle + (c + c0), (slope + middle * c2) * half);
            (aa, ab, ac, bb, bc, cc) =
                (aa + a * a, ab + a * b, ac + a * c, bb + b * b, bc + b * c, cc + c * c);
        }
        let size = |power: i32| 0.5 * (RHO.powi(power) + RHO.powi(-power));
        let constant = aa + (bb + cc) * 0.5;
        let rest = ((ab + ab + bc).abs() * size(1) + (ac + ac + bb * 0.5).abs() * size(2))
            + (bc.abs() * size(3) + cc * (0.5 * size(4)));
        (rest.simd_le(constant) | (constant * square).simd_le(NEGLIGIBLE * NEGLIGIBLE)).to_bitmask()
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
        let mut sum = f64x8::splat(self.simd, 0.0);
        for (nodes, weights) in GAUSS_24.nodes.as_chunks().0.iter().zip(GAUSS_24.weights.as_chunks().0) {
            let u = f64x8::load_array_ref(self.simd, nodes) * (b - a) + a;
            sum += self.speeds(u) * f64x8::load_array_ref(self.simd, weights);
        }
        let (low, high) = sum.split();
        total(low + high) * ((b - a) * self.unit)
    }

    #[inline(always)]
    fn short_length(&self, a: f64, b: f64) -> f64 {
        let u = f64x4::load_array(self.simd, GAUSS_4.nodes) * (b - a) + a;
        total(self.speeds(u) * f64x4::load_array(self.simd, GAUSS_4.weights)) * ((b - a) * self.unit)
    }

    #[inline(always)]
    fn cells(&self, mut visit: impl FnMut(f64, f64) -> Result<()>) -> Result<()> {
        // Parts are numbered as in a heap: 1 is the piece, and the halves of n are 2n and 2n + 1.
        let extent = |part: u64| {
            let width = f64::from_bits(u64::from(1023 - part.ilog2()) << 52);
            (part as i64 as f64 * width - 1.0, width)
        };
        let (mut part, mut tested, mut bits) = (1_u64, 1_u64, self.cell_bits(0.0, 1.0));
        loop {
            let (start, width) = extent(part);
            let mut depth = part.ilog2().wrapping_sub(tested.ilog2());
            if depth > 2 || part >> depth != tested {
                (tested, depth, bits) = (part, 0, self.cell_bits(start, width));
            }
            if bits >> (part - ((tested - 1) << depth)) & 1 == 0 && part.ilog2() < MAX_DEPTH as u32 {
                part *= 2;
                continue;
            }
            visit(start, self.length(start, start + width))?;
            part = (part + 1) >> (part + 1).trailing_zeros();
            if part == 1 {
                return Ok(());
            }
        }
    }
}

/// In a fixed order, so that every processor gives the same bits.
#[inline(always)]
fn total<S: Simd>(lanes: f64x4<S>) -> f64 {
    let [w, x, y, z] = lanes.to_array();
    (w + y) + (x + z)
}

/// Evaluates `$body` with `$speed` bound to the best [`Speed`] for the curve, compiled for this processor.
macro_rules! with_speed {
    ($curve:expr, $speed:ident => $body:expr) => {
        match $curve.pieces() {
            $crate::curve::Pieces::Cubics(cubics) => $crate::math::dim::with_dim!($curve.dim(), dim => {
                fearless_simd::dispatch!(fearless_simd::Level::new(), simd => {
                    let $speed = &mut $crate::geometry::speed::CubicSpeed::new(simd, dim, cubics, $curve.break_table())?;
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
