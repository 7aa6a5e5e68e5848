//! The secant method in many variables: limited-memory BFGS on the log steps.

use super::chain::{Chain, clip};
use super::terms::Terms;
use super::{Outcome, Stepper};
use crate::error::Result;
use crate::math::dim::Dim;
use crate::math::vector::dot;
use crate::memory;

/// Pairs of a move and the change of gradient that it caused. More gain little.
const MEMORY: usize = 8;
/// The secant model can understate what is left, so it must promise little this many times in a row.
const QUIET_ITERATIONS: usize = 5;

pub(super) struct Secant {
    gradient: Vec<f64>,
    direction: Vec<f64>,
    /// The reciprocal of the Gauss–Newton diagonal, which evens out very different steps.
    scaling: Vec<f64>,
    /// A ring of pairs; pair `i` is in slot `i % MEMORY`.
    moves: Vec<f64>,
    changes: Vec<f64>,
    curvatures: [f64; MEMORY],
    pairs: usize,
    quiet: usize,
}

impl<D: Dim> Stepper<D> for Secant {
    fn new(chain: &Chain<'_, D>) -> Result<Self> {
        let n = chain.pieces();
        let mut gradient = memory::zeros(n)?;
        chain.gradient(&mut gradient);
        Ok(Self {
            gradient,
            direction: memory::zeros(n)?,
            scaling: memory::zeros(n)?,
            moves: memory::zeros(n * MEMORY)?,
            changes: memory::zeros(n * MEMORY)?,
            curvatures: [0.0; MEMORY],
            pairs: 0,
            quiet: 0,
        })
    }

    fn iterate(&mut self, chain: &mut Chain<'_, D>, tolerance: f64) -> Outcome {
        self.rescale(chain);
        while chain.energy > chain.negligible {
            self.find_direction();
            let descent = -dot(&self.gradient, &self.direction);
            self.quiet = if descent <= tolerance * chain.energy { self.quiet + 1 } else { 0 };
            if self.quiet > QUIET_ITERATIONS {
                break;
            }
            if let Some(fraction) = chain.search_line(&self.direction, descent.max(0.0)) {
                self.remember(chain, fraction);
                return Outcome::Moved;
            }
            // Only a failure straight downhill shows that rounding is in the way.
            if std::mem::take(&mut self.pairs) == 0 {
                break;
            }
        }
        Outcome::Settled
    }
}

impl Secant {
    fn rescale<D: Dim>(&mut self, chain: &Chain<'_, D>) {
        for (piece, (scaling, &h)) in self.scaling.iter_mut().zip(&chain.steps).enumerate() {
            let (node, next) = chain.pair(piece);
            let uu = |k| Terms::of(chain.dim, node, next, h.recip(), k).entries(0.0).uu;
            *scaling = h / (0..chain.dim.get()).map(uu).sum::<f64>();
        }
    }

    /// The two-loop recursion.
    fn find_direction(&mut self) {
        let n = self.gradient.len();
        let slots = (self.pairs.saturating_sub(MEMORY)..self.pairs).map(|pair| pair % MEMORY);
        let pair = |slot: usize| (&self.moves[slot * n..][..n], &self.changes[slot * n..][..n]);
        let add = |to: &mut [f64], factor: f64, from: &[f64]| {
            to.iter_mut().zip(from).for_each(|(x, y)| *x += factor * y)
        };
        let direction = &mut self.direction[..];
        direction.iter_mut().zip(&self.gradient).for_each(|(x, gradient)| *x = -gradient);
        let mut shares = [0.0; MEMORY];
        for slot in slots.clone().rev() {
            shares[slot] = dot(pair(slot).0, direction) / self.curvatures[slot];
            add(direction, -shares[slot], pair(slot).1);
        }
        let size = slots.clone().next_back().map_or(1.0, |slot| {
            self.curvatures[slot]
                / pair(slot).1.iter().zip(&self.scaling).map(|(y, w)| y * y * w).sum::<f64>()
        });
        direction.iter_mut().zip(&self.scaling).for_each(|(x, scaling)| *x *= size * scaling);
        for slot in slots {
            let excess = dot(pair(slot).1, direction) / self.curvatures[slot];
            add(direction, shares[slot] - excess, pair(slot).0);
        }
    }

    fn remember<D: Dim>(&mut self, chain: &mut Chain<'_, D>, fraction: f64) {
        let (n, slot) = (self.gradient.len(), self.pairs % MEMORY);
        let (moved, change) = (&mut self.moves[slot * n..][..n], &mut self.changes[slot * n..][..n]);
        moved.iter_mut().zip(&self.direction).for_each(|(x, direction)| *x = clip(fraction * direction));
        change.copy_from_slice(&self.gradient);
        chain.gradient(&mut self.gradient);
        change.iter_mut().zip(&self.gradient).for_each(|(old, new)| *old = new - *old);
        self.curvatures[slot] = dot(moved, change);
        // A pair that curves the wrong way would make the model indefinite.
        self.pairs = if self.curvatures[slot] > 0.0 { self.pairs + 1 } else { 0 };
    }
}
