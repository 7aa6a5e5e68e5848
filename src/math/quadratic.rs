//! A vector polynomial of degree 2, and cells of [0, 1] on which one quadrature rule integrates a power of its length.

use fearless_simd::{f64x4, f64x8, prelude::*};

use super::bernstein::MAX_DEPTH;
use super::dim::Dim;
use super::float::{larger, unit};
use super::quadrature::GAUSS_24;
use super::vector::largest;
use crate::error::Result;

/// If the squared length has no zero in the Bernstein ellipse of this size round a cell, the 24-point Gauss rule is
/// within (64/15)·√2·ρ⁻⁴⁶/(ρ² − 1) of the length's integral: 5e-12, as a strict bound.
const RHO: f64 = 1.8;

pub(crate) struct Quadratic<D: Dim> {
    dim: D,
    /// In rising powers of u, and in `unit`.
    terms: [D::Vector; 3],
    pub unit: f64,
}

impl<D: Dim> Quadratic<D> {
    #[inline(always)]
    pub fn new(dim: D) -> Result<Self> {
        Ok(Self { dim, terms: [dim.zeros()?, dim.zeros()?, dim.zeros()?], unit: 1.0 })
    }

    /// Takes the terms of each coordinate, and scales them to about 1.
    #[inline(always)]
    pub fn set(&mut self, coordinate: impl Fn(usize) -> (f64, f64, f64)) {
        let [c0, c1, c2] = &mut self.terms;
        let (c0, c1, c2) = (c0.as_mut(), c1.as_mut(), c2.as_mut());
        for k in 0..self.dim.get() {
            (c0[k], c1[k], c2[k]) = coordinate(k);
        }
        self.unit = unit(larger(largest(c0), larger(largest(c1), largest(c2))));
        let scale = self.unit.recip();
        for k in 0..self.dim.get() {
            (c0[k], c1[k], c2[k]) = (c0[k] * scale, c1[k] * scale, c2[k] * scale);
        }
    }

    #[inline(always)]
    pub fn coordinate(&self, k: usize) -> (f64, f64, f64) {
        (self.terms[0].as_ref()[k], self.terms[1].as_ref()[k], self.terms[2].as_ref()[k])
    }

    /// The squared length.
    #[inline(always)]
    pub fn square(&self, u: f64) -> f64 {
        let mut square = 0.0;
        for k in 0..self.dim.get() {
            let (c0, c1, c2) = self.coordinate(k);
            square += ((u * c2 + c1) * u + c0).powi(2);
        }
        square
    }

    /// The squared length at each lane.
    #[inline(always)]
    pub fn squares<S: Simd, V: SimdFloat<S, Element = f64>>(&self, simd: S, u: V) -> V {
        let mut square = V::splat(simd, 0.0);
        for k in 0..self.dim.get() {
            let (c0, c1, c2) = self.coordinate(k);
            let value = (u * c2 + c1) * u + c0;
            square += value * value;
        }
        square
    }

    /// Which of the part from `start`, its halves and its quarters are cells, as bits 1, 2 to 3, and 4 to 7. One is if
    /// the constant term of its squared length, in Chebyshev polynomials, outweighs the rest on the ellipse. A part
    /// that holds a zero never passes that test, and is taken once its integral is `negligible`.
    #[inline(always)]
    pub fn cell_bits<S: Simd>(&self, simd: S, start: f64, width: f64, negligible: f64) -> u64 {
        let half = f64x8::load_array(simd, [0.0, 0.5, 0.25, 0.25, 0.125, 0.125, 0.125, 0.125]) * width;
        let middle =
            f64x8::load_array(simd, [0.0, 0.5, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875]) * width + start;
        let (square, [mut aa, mut ab, mut ac, mut bb, mut bc, mut cc]) =
            (half * half, [f64x8::splat(simd, 0.0); 6]);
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
        (rest.simd_le(constant) | (constant * square).simd_le(negligible * negligible)).to_bitmask()
    }
}

/// Visits the cells in order, with their start and width. `cell_bits` is as [`Quadratic::cell_bits`].
#[inline(always)]
pub(crate) fn cells<E>(
    cell_bits: impl Fn(f64, f64) -> u64,
    mut visit: impl FnMut(f64, f64) -> std::result::Result<(), E>,
) -> std::result::Result<(), E> {
    // Parts are numbered as in a heap: 1 is the whole, and the halves of n are 2n and 2n + 1.
    let (mut part, mut tested, mut bits) = (1_u64, 1_u64, cell_bits(0.0, 1.0));
    loop {
        let width = f64::from_bits(u64::from(1023 - part.ilog2()) << 52);
        let start = part as i64 as f64 * width - 1.0;
        let mut depth = part.ilog2().wrapping_sub(tested.ilog2());
        if depth > 2 || part >> depth != tested {
            (tested, depth, bits) = (part, 0, cell_bits(start, width));
        }
        if bits >> (part - ((tested - 1) << depth)) & 1 == 0 && part.ilog2() < MAX_DEPTH as u32 {
            part *= 2;
            continue;
        }
        visit(start, width)?;
        part = (part + 1) >> (part + 1).trailing_zeros();
        if part == 1 {
            return Ok(());
        }
    }
}

/// The mean of `f` over a part of a cell, by the 24-point rule.
#[inline(always)]
pub(crate) fn mean<S: Simd>(simd: S, start: f64, width: f64, f: impl Fn(f64x8<S>) -> f64x8<S>) -> f64 {
    let mut sum = f64x8::splat(simd, 0.0);
    for (nodes, weights) in GAUSS_24.nodes.as_chunks().0.iter().zip(GAUSS_24.weights.as_chunks().0) {
        sum += f(f64x8::load_array_ref(simd, nodes) * width + start) * f64x8::load_array_ref(simd, weights);
    }
    let (low, high) = sum.split();
    total(low + high)
}

/// In a fixed order, so that every processor gives the same bits.
#[inline(always)]
pub(crate) fn total<S: Simd>(lanes: f64x4<S>) -> f64 {
    let [w, x, y, z] = lanes.to_array();
    (w + y) + (x + z)
}
