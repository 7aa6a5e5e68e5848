//! The banded Hessian in the order v₀, u₀, v₁, u₁, …, factored block by block as it is formed.
//!
//! Two velocities are coupled by a multiple of the identity, so a piece needs one inverse of order `dim` and a
//! few vectors. A held velocity is no unknown: its inverse is zero.
//!
//! Each piece waits for the divisions of the one before. So the elimination runs from both ends at once, in the two
//! lanes of a [`Twin`], and they meet at the middle node. With an odd number of pieces, the lane from the far end
//! begins with a ghost that is coupled to nothing.

use fearless_simd::{Level, dispatch};

use super::chain::Chain;
use super::options::MAX_DIM;
use super::terms::Terms;
use crate::error::Result;
use crate::fit::nodes::VELOCITY;
use crate::math::dense::invert_symmetric;
use crate::math::dim::Dim;
use crate::math::twin::{Real, Twin};
use crate::memory;

/// How far the matrix is the Hessian, and how far something safer.
#[derive(Clone, Copy)]
pub(super) struct Blend {
    /// 1 for the Hessian, 0 for the Gauss–Newton matrix.
    pub weight: f64,
    /// The fraction by which each step's diagonal entry is raised.
    pub damping: f64,
}

pub(super) struct Factors<D> {
    dim: D,
    /// How many pieces each lane takes.
    rounds: usize,
    /// A [`Block`] for each round, and one for the middle node.
    blocks: Vec<Twin>,
    /// For each node, the ghost's too.
    held: Vec<bool>,
}

/// The factors of a piece in each lane, whose outer velocity is v₀ and whose inner one is v₁.
struct Block<'a> {
    /// W, the inverse of the block of v₀.
    inverse: &'a mut [Twin],
    /// W·H(v₀, u).
    solved: &'a mut [Twin],
    /// The coupling of u to v₁ after elimination.
    u_v1: &'a mut [Twin],
    /// The reciprocal of u's pivot.
    scale: &'a mut Twin,
    /// H(v₀, v₁).
    link: &'a mut Twin,
    /// The solution for u and v₀, as it would be if v₁ were zero.
    u: &'a mut Twin,
    v: &'a mut [Twin],
}

impl<'a> Block<'a> {
    #[inline(always)]
    fn len(d: usize) -> usize {
        d * (d + 3) + 3
    }

    #[inline(always)]
    fn of(d: usize, numbers: &'a mut [Twin]) -> Self {
        let (inverse, rest) = numbers.split_at_mut(d * d);
        let (solved, rest) = rest.split_at_mut(d);
        let (u_v1, rest) = rest.split_at_mut(d);
        let (v, [scale, link, u, ..]) = rest.split_at_mut(d) else { unreachable!("a block is too short") };
        Self { inverse, solved, u_v1, scale, link, u, v }
    }

    /// Takes the right sides of u and, in `carried`, of v₀. Leaves there what the piece adds to that of v₁.
    #[inline(always)]
    fn carry_inward(&mut self, side: Twin, carried: &mut [Twin]) {
        let d = carried.len();
        *self.u = (side - Twin::dot(self.solved, carried)) * *self.scale;
        for k in 0..d {
            self.v[k] = Twin::dot(&self.inverse[k * d..][..d], carried);
        }
        for (k, carried) in carried.iter_mut().enumerate() {
            *carried = -*self.link * self.v[k] - self.u_v1[k] * *self.u;
        }
    }
}

/// The piece of each lane in a round. Its outer node is that number plus the lane's.
#[inline(always)]
fn pieces_of(round: usize, rounds: usize) -> [usize; 2] {
    [round, 2 * rounds - 1 - round]
}

impl<D: Dim> Factors<D> {
    pub fn new(chain: &Chain<'_, D>) -> Result<Self> {
        let (dim, n, mut held) = (chain.dim, chain.pieces(), chain.pinned()?);
        if chain.run.periodic {
            (held[0], held[n]) = (true, true);
        }
        memory::push(&mut held, true)?;
        let rounds = n.div_ceil(2);
        let blocks = memory::filled(Twin::ZERO, (rounds + 1).saturating_mul(Block::len(dim.get())))?;
        Ok(Self { dim, rounds, blocks, held })
    }

    /// Factors the matrix with the multiplier `mu`, and writes the negative gradient, which
    /// [`Self::substitute`] then solves for. A loop's first velocity is held. Returns the number of pivots that are
    /// not positive, or `None` as soon as it is above `allowed`.
    pub fn factor(
        &mut self,
        chain: &Chain<'_, D>,
        mu: f64,
        blend: Blend,
        allowed: u32,
        descent: &mut [f64],
    ) -> Option<u32> {
        // The newer instruction sets have more registers.
        dispatch!(Level::new(), _simd => self.eliminate(chain, mu, blend, allowed, descent))
    }

    #[inline(always)]
    fn eliminate(
        &mut self,
        chain: &Chain<'_, D>,
        mu: f64,
        blend: Blend,
        allowed: u32,
        descent: &mut [f64],
    ) -> Option<u32> {
        let (d, n, len) = (self.dim.get(), chain.pieces(), Block::len(self.dim.get()));
        // A negative multiplier must not spoil the matrix that is meant to be safe.
        let diagonal_mu = blend.weight * mu + (1.0 - blend.weight) * mu.abs();
        let (u_v0, carried) = (&mut [Twin::ZERO; MAX_DIM][..d], &mut [Twin::ZERO; MAX_DIM][..d]);
        let mut negative = 0;
        self.blocks[..d * d].fill(Twin::ZERO);
        for round in 0..self.rounds {
            let (block, next_inverse) = self.blocks[round * len..][..len + d * d].split_at_mut(len);
            let (mut block, [near, far]) = (Block::of(d, block), pieces_of(round, self.rounds));
            let (is_real, real_far) = (Twin([1.0, f64::from(far < n)]), far.min(n - 1));
            let ((outer, inner), (far_inner, far_outer)) = (chain.pair(near), chain.pair(real_far));
            let h = Twin([chain.steps[near], chain.steps[real_far]]);
            let (rate, mut uu, mut gradient) = (h.recip() * is_real, Twin::ZERO, Twin::ZERO);
            for k in 0..d {
                let (chord, v) =
                    (Twin([inner[k], far_outer[k]]) - Twin([outer[k], far_inner[k]]), VELOCITY * d + k);
                let terms =
                    Terms::new(chord * rate, Twin([outer[v], far_outer[v]]), Twin([inner[v], far_inner[v]]));
                let entries = terms.entries(blend.weight);
                (uu, gradient) = (uu + entries.uu, gradient + terms.gradient());
                (u_v0[k], block.u_v1[k]) = (entries.u_v0 * rate, entries.u_v1 * rate);
            }
            let side = -(gradient * rate + h * mu);
            descent[near] = side.0[0];
            descent.get_mut(far).into_iter().for_each(|entry| *entry = side.0[1]);

            let (own, link) = (rate * 8.0, rate * 4.0);
            (0..d).for_each(|k| block.inverse[k * d + k] = block.inverse[k * d + k] + own);
            negative += invert(block.inverse, d, [self.held[near], self.held[far + 1]]);
            for k in 0..d {
                block.solved[k] = Twin::dot(&block.inverse[k * d..][..d], u_v0);
                block.u_v1[k] = block.u_v1[k] - link * block.solved[k];
            }
            let diagonal =
                (uu * rate + h * diagonal_mu) * (is_real * (1.0 + blend.damping)) - (is_real - 1.0);
            let pivot = diagonal - Twin::dot(u_v0, block.solved);
            negative += pivot.not_positive().count_ones();
            if negative > allowed || !pivot.joined().0[0].is_finite() {
                return None;
            }
            (*block.scale, *block.link) = (pivot.recip(), link);
            for j in 0..d {
                for k in j..d {
                    let diagonal = if j == k { own } else { Twin::ZERO };
                    let entry = diagonal
                        - link * link * block.inverse[j * d + k]
                        - block.u_v1[j] * block.u_v1[k] * *block.scale;
                    (next_inverse[j * d + k], next_inverse[k * d + j]) = (entry, entry);
                }
            }
            block.carry_inward(side, carried);
        }
        let middle = Block::of(d, &mut self.blocks[self.rounds * len..]);
        middle.inverse.iter_mut().for_each(|entry| *entry = entry.joined());
        negative += invert(middle.inverse, d, [self.held[self.rounds]; 2]) / 2;
        self.meet(carried);
        (negative <= allowed).then_some(negative)
    }

    /// Solves for the middle velocity, given what each lane has carried to it.
    #[inline(always)]
    fn meet(&mut self, carried: &[Twin]) {
        let d = self.dim.get();
        let middle = Block::of(d, &mut self.blocks[self.rounds * Block::len(d)..]);
        (0..d).for_each(|k| middle.v[k] = Twin::dot(&middle.inverse[k * d..][..d], carried).joined());
    }

    /// Solves in place: `u` holds the right side for the steps and `v` that for the velocities. An empty `v` stands
    /// for zeros.
    pub fn solve(&mut self, u: &mut [f64], v: &mut [f64]) {
        let (d, rounds) = (self.dim.get(), self.rounds);
        let carried = &mut [Twin::ZERO; MAX_DIM][..d];
        let entry = |numbers: &[f64], i: usize| numbers.get(i).copied().unwrap_or(0.0);
        for (round, block) in self.blocks.chunks_exact_mut(Block::len(d)).take(rounds).enumerate() {
            let pieces = pieces_of(round, rounds);
            for (k, carried) in carried.iter_mut().enumerate() {
                *carried = *carried + Twin::of(|lane| entry(v, (pieces[lane] + lane) * d + k));
            }
            Block::of(d, block).carry_inward(Twin::of(|lane| entry(u, pieces[lane])), carried);
        }
        (0..d).for_each(|k| carried[k].0[0] += entry(v, rounds * d + k));
        self.meet(carried);
        self.substitute(u, v);
    }

    /// Writes the solution, from the middle outwards. `v` may be empty.
    pub fn substitute(&mut self, u: &mut [f64], v: &mut [f64]) {
        let (d, rounds) = (self.dim.get(), self.rounds);
        let (inner, outer) = (&mut [Twin::ZERO; MAX_DIM][..d], &mut [Twin::ZERO; MAX_DIM][..d]);
        let write = |numbers: &mut [f64], i: usize, x: f64| {
            numbers.get_mut(i).into_iter().for_each(|entry| *entry = x)
        };
        let (blocks, middle) = self.blocks.split_at_mut(rounds * Block::len(d));
        inner.copy_from_slice(Block::of(d, middle).v);
        (0..d).for_each(|k| write(v, rounds * d + k, inner[k].0[0]));
        for (round, block) in blocks.chunks_exact_mut(Block::len(d)).enumerate().rev() {
            let block = Block::of(d, block);
            let step = *block.u - Twin::dot(block.u_v1, inner) * *block.scale;
            for (k, outer) in outer.iter_mut().enumerate() {
                *outer = block.v[k]
                    - *block.link * Twin::dot(&block.inverse[k * d..][..d], inner)
                    - block.solved[k] * step;
            }
            inner.copy_from_slice(outer);
            for (lane, piece) in pieces_of(round, rounds).into_iter().enumerate() {
                write(u, piece, step.0[lane]);
                if !v.is_empty() {
                    (0..d).for_each(|k| write(v, (piece + lane) * d + k, outer[k].0[lane]));
                }
            }
        }
    }
}

/// Inverts a velocity's block, or zeroes it where that is held. Counts the eigenvalues that are not positive.
#[inline(always)]
fn invert(block: &mut [Twin], d: usize, held: [bool; 2]) -> u32 {
    let fill_held = |block: &mut [Twin], diagonal: f64| {
        for (i, entry) in block.iter_mut().enumerate() {
            let value = if i % (d + 1) == 0 { diagonal } else { 0.0 };
            *entry = Twin::of(|lane| if held[lane] { value } else { entry.0[lane] });
        }
    };
    if held == [false; 2] {
        return invert_symmetric(block, d);
    }
    fill_held(block, 1.0);
    let negative = invert_symmetric(block, d);
    fill_held(block, 0.0);
    negative
}
