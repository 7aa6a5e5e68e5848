//! The banded Hessian in the order v₀, u₀, v₁, u₁, …, factored block by block as it is formed.
//!
//! Two velocities are coupled by a multiple of the identity, so a piece needs one inverse of order `dim` and a
//! few vectors. A held velocity is no unknown: its inverse is zero.

use fearless_simd::{Level, dispatch};

use super::chain::{Chain, Terms};
use super::options::MAX_DIM;
use crate::error::Result;
use crate::math::dense::invert_symmetric;
use crate::math::dim::Dim;
use crate::math::vector::dot;
use crate::memory;

/// How far the matrix is the Hessian, and how far something safer.
#[derive(Clone, Copy)]
pub(super) struct Blend {
    /// 1 for the Hessian, 0 for the Gauss–Newton matrix.
    pub weight: f64,
    /// The fraction by which each step's diagonal entry is raised.
    pub damping: f64,
}

/// One coordinate's part of a piece's second derivatives, times h.
pub(super) struct Entries {
    pub uu: f64,
    pub u_v0: f64,
    pub u_v1: f64,
}

impl Entries {
    #[inline(always)]
    pub fn new(terms: Terms, weight: f64) -> Self {
        let Terms { s, p, r } = terms;
        // The Gauss–Newton entries, and `weight` times what the Hessian adds to them.
        let b = 2.0 * s - 0.5 * r;
        let (p_factor, shared) = ((1.0 + weight) * p, 6.0 * b - 3.0 * weight * r);
        Self {
            uu: 0.5 * p * p + 6.0 * b * b + weight * (0.5 * terms.energy() - 24.0 * r * s),
            u_v0: shared + p_factor,
            u_v1: shared - p_factor,
        }
    }
}

pub(super) struct Factors<D> {
    dim: D,
    /// For each piece: its first velocity's inverse block W, then W·H(v₀, u), the coupling of u to v₁ after
    /// elimination, the reciprocal of u's pivot, and H(v₀, v₁). Last comes W of the final node.
    blocks: Vec<f64>,
    held: Vec<bool>,
}

impl<D: Dim> Factors<D> {
    pub fn new(chain: &Chain<'_, D>) -> Result<Self> {
        let (dim, n, mut held) = (chain.dim, chain.pieces(), chain.pinned()?);
        if chain.run.periodic {
            (held[0], held[n]) = (true, true);
        }
        Ok(Self { dim, blocks: memory::zeros((n + 1).saturating_mul(Self::stride(dim)))?, held })
    }

    #[inline(always)]
    fn stride(dim: D) -> usize {
        dim.get() * (dim.get() + 2) + 2
    }

    /// Factors the matrix with the multiplier `mu`, and writes the negative gradient. A loop's first velocity is
    /// held. Returns the number of pivots that are not positive, or `None` as soon as it is above `allowed`.
    pub fn factor(
        &mut self,
        chain: &Chain<'_, D>,
        mu: f64,
        blend: Blend,
        allowed: usize,
        descent: &mut [f64],
    ) -> Option<usize> {
        // The wider instruction sets' three-operand forms and further registers save a fifth of the instructions.
        dispatch!(Level::new(), _simd => self.eliminate(chain, mu, blend, allowed, descent))
    }

    #[inline(always)]
    fn eliminate(
        &mut self,
        chain: &Chain<'_, D>,
        mu: f64,
        blend: Blend,
        allowed: usize,
        descent: &mut [f64],
    ) -> Option<usize> {
        let (dim, d, n) = (self.dim, self.dim.get(), chain.pieces());
        let is_held = |node: usize| self.held[node];
        // A negative multiplier must not spoil the matrix that is meant to be safe.
        let diagonal_mu = blend.weight * mu + (1.0 - blend.weight) * mu.abs();
        let (stride, mut negative) = (Self::stride(dim), 0);
        let u_v0 = &mut [0.0; MAX_DIM][..d];
        self.blocks[..d * d].fill(0.0);
        for (piece, (&h, descent)) in chain.steps.iter().zip(descent).enumerate() {
            let (block, next_block) = self.blocks[piece * stride..][..stride + d * d].split_at_mut(stride);
            let (inverse, rest) = block.split_at_mut(d * d);
            let (solved, rest) = rest.split_at_mut(d);
            let (u_v1, scalars) = rest.split_at_mut(d);
            let ((node, next), rate) = (chain.pair(piece), h.recip());
            let (mut uu, mut gradient) = (0.0, 0.0);
            for k in 0..d {
                let terms = Terms::of(dim, node, next, rate, k);
                let entries = Entries::new(terms, blend.weight);
                (uu, gradient) = (uu + entries.uu, gradient + terms.gradient());
                (u_v0[k], u_v1[k]) = (entries.u_v0 * rate, entries.u_v1 * rate);
            }
            *descent = -(gradient * rate + mu * h);
            let (own, link) = (8.0 * rate, 4.0 * rate);
            (0..d).for_each(|k| inverse[k * d + k] += own);
            negative += Self::invert(dim, inverse, is_held(piece));
            for k in 0..d {
                solved[k] = dot(&inverse[k * d..][..d], u_v0);
                u_v1[k] -= link * solved[k];
            }
            let pivot = (uu * rate + diagonal_mu * h) * (1.0 + blend.damping) - dot(u_v0, solved);
            negative += usize::from(pivot <= 0.0);
            if negative > allowed || !pivot.is_finite() {
                return None;
            }
            let scale = pivot.recip();
            (scalars[0], scalars[1]) = (scale, link);
            for j in 0..d {
                for k in j..d {
                    let diagonal = if j == k { own } else { 0.0 };
                    let entry = diagonal - link * link * inverse[j * d + k] - u_v1[j] * u_v1[k] * scale;
                    (next_block[j * d + k], next_block[k * d + j]) = (entry, entry);
                }
            }
        }
        negative += Self::invert(dim, &mut self.blocks[n * stride..][..d * d], is_held(n));
        (negative <= allowed).then_some(negative)
    }

    #[inline(always)]
    fn invert(dim: D, block: &mut [f64], is_held: bool) -> usize {
        if is_held {
            block.fill(0.0);
            return 0;
        }
        invert_symmetric(block, dim.get())
    }

    /// Solves in place: `u` holds the right side for the steps and `v` that for the velocities.
    pub fn solve(&self, u: &mut [f64], v: &mut [f64]) {
        let (d, stride, n) = (self.dim.get(), Self::stride(self.dim), u.len());
        let (carried, spare) = (&mut [0.0; MAX_DIM][..d], &mut [0.0; MAX_DIM][..d]);
        let (v, last_v) = v.split_at_mut(n * d);
        let (blocks, last_inverse) = self.blocks.split_at(n * stride);
        for ((block, u), v) in blocks.chunks_exact(stride).zip(&mut *u).zip(v.chunks_exact_mut(d)) {
            let (solved, u_v1, scale, link) =
                (&block[d * d..][..d], &block[d * d + d..][..d], block[stride - 2], block[stride - 1]);
            (0..d).for_each(|k| spare[k] = v[k] - carried[k]);
            *u = (*u - dot(solved, spare)) * scale;
            for k in 0..d {
                v[k] = dot(&block[k * d..][..d], spare);
                carried[k] = link * v[k] + u_v1[k] * *u;
            }
        }
        (0..d).for_each(|k| spare[k] = last_v[k] - carried[k]);
        (0..d).for_each(|k| carried[k] = dot(&last_inverse[k * d..][..d], spare));
        last_v.copy_from_slice(carried);
        for ((block, u), v) in blocks.chunks_exact(stride).zip(u).zip(v.chunks_exact_mut(d)).rev() {
            let (solved, u_v1, scale, link) =
                (&block[d * d..][..d], &block[d * d + d..][..d], block[stride - 2], block[stride - 1]);
            *u -= dot(u_v1, carried) * scale;
            (0..d).for_each(|k| spare[k] = v[k] - link * dot(&block[k * d..][..d], carried) - solved[k] * *u);
            (0..d).for_each(|k| (v[k], carried[k]) = (spare[k], spare[k]));
        }
    }
}
