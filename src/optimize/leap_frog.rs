//! The Leap-Frog method of Kozera and Noakes: a sweep moves one knot and its velocity at a time, to the least
//! energy of the two pieces beside it. The velocities are not solved afresh between sweeps.

use super::chain::Chain;
use super::terms::Terms;
use super::{Outcome, Stepper};
use crate::error::Result;
use crate::fit::nodes::VELOCITY;
use crate::math::dim::Dim;
use crate::math::minimize::descend;
use crate::memory;

/// In the logarithm of the ratio of the two steps.
const KNOT_TOLERANCE: f64 = 1e-11;
/// Two pieces with less energy than this fraction of their stiffness are too straight for a second minimum.
const GENTLE: f64 = 0.004;
/// Energies that differ by this fraction may differ by rounding alone.
const TIE: f64 = 1e-9;
/// Other minima are looked for at these logarithms of the ratio.
const SCAN: [f64; 13] = [-4.0, -3.0, -2.2, -1.5, -0.9, -0.4, 0.0, 0.4, 0.9, 1.5, 2.2, 3.0, 4.0];

pub(super) struct LeapFrog<D: Dim> {
    steps: Vec<f64>,
    velocities: Vec<f64>,
    pinned: Vec<bool>,
    middle: D::Vector,
    last_gain: f64,
}

impl<D: Dim> Stepper<D> for LeapFrog<D> {
    fn new(chain: &Chain<'_, D>) -> Result<Self> {
        let (n, d) = (chain.pieces(), chain.dim.get());
        let velocities = (0..(n + 1) * d).map(|i| chain.table[(4 * (i / d) + VELOCITY) * d + i % d]);
        Ok(Self {
            steps: memory::copy(&chain.steps)?,
            velocities: memory::collect(velocities)?,
            pinned: chain.pinned()?,
            middle: chain.dim.zeros()?,
            last_gain: 0.0,
        })
    }

    fn iterate(&mut self, chain: &mut Chain<'_, D>, tolerance: f64) -> Outcome {
        if chain.energy <= chain.negligible {
            return Outcome::Settled;
        }
        let last = chain.pieces() - usize::from(!chain.run.periodic);
        let gain: f64 = (1..=last).map(|node| self.visit(chain, node)).sum();
        chain.trial.copy_from_slice(&self.steps);
        chain.accept_below(chain.energy);
        // Gains shrink by a steady ratio, so what is left is the sum of a geometric series.
        let ratio = gain / std::mem::replace(&mut self.last_gain, gain);
        let left = if ratio < 1.0 { gain / (1.0 - ratio) } else { f64::INFINITY };
        if gain > 0.0 && left > tolerance * chain.energy { Outcome::Moved } else { Outcome::Arrived }
    }
}

impl<D: Dim> LeapFrog<D> {
    /// Moves a knot and its velocity, and returns the energy gained. On a loop the last node is the first.
    fn visit(&mut self, chain: &Chain<'_, D>, node: usize) -> f64 {
        let (d, n) = (chain.dim.get(), chain.pieces());
        let (before, after) = (node - 1, node % n);
        let velocity = |node: usize| &self.velocities[node * d..][..d];
        let held = |node: usize| {
            (chain.run.periodic || self.pinned[node] || (node > 0 && node < n)).then(|| velocity(node))
        };
        let pair = Pair {
            dim: chain.dim,
            ends: [chain.pair(before), chain.pair(after)],
            outer: [held(before), held(after + 1)],
            given: self.pinned[node].then(|| velocity(node)),
            total: self.steps[before] + self.steps[after],
        };
        let (middle, steps) = (self.middle.as_mut(), [self.steps[before], self.steps[after]]);
        let old = Pair { given: Some(velocity(node)), ..pair }.at(steps, middle);
        let best = pair.lowest((steps[0] / steps[1]).ln(), &old, middle);
        // A rise beyond rounding means that the search has slipped into a worse valley.
        let steps = if best.1 <= old.energy * (1.0 + TIE) { pair.split(best.0) } else { steps };
        let energy = pair.at(steps, middle).energy;
        [self.steps[before], self.steps[after]] = steps;
        for node in [node, after] {
            self.velocities[node * d..][..d].copy_from_slice(middle);
        }
        old.energy - energy
    }
}

/// The two pieces beside a knot.
#[derive(Clone, Copy)]
struct Pair<'a, D> {
    dim: D,
    /// The two nodes of each piece.
    ends: [(&'a [f64], &'a [f64]); 2],
    /// The velocities at the far ends; `None` at a free end, which has zero acceleration instead.
    outer: [Option<&'a [f64]>; 2],
    /// The velocity at the knot, if it may not move.
    given: Option<&'a [f64]>,
    total: f64,
}

struct State {
    energy: f64,
    /// The derivative of the energy by the logarithm of the ratio of the steps.
    slope: f64,
    /// An estimate of the second derivative.
    stiffness: f64,
}

impl<D: Dim> Pair<'_, D> {
    fn split(&self, log_ratio: f64) -> [f64; 2] {
        let ratio = log_ratio.exp();
        let second = self.total / (1.0 + ratio);
        [second * ratio, second]
    }

    /// The logarithm of the best ratio of the steps, and its energy.
    fn lowest(&self, start: f64, old: &State, middle: &mut [f64]) -> (f64, f64) {
        let settle = |start: f64, middle: &mut [f64]| {
            let found =
                descend(start, old.stiffness, KNOT_TOLERANCE, |z| self.at(self.split(z), middle).slope);
            (found, self.at(self.split(found), middle).energy)
        };
        let mut best = settle(start, middle);
        if old.energy > GENTLE * old.stiffness {
            let energies = SCAN.map(|z| self.at(self.split(z), middle).energy);
            for (i, &z) in SCAN.iter().enumerate() {
                let is_dip =
                    energies[i.saturating_sub(1)..SCAN.len().min(i + 2)].iter().all(|&e| e >= energies[i]);
                if is_dip && ((z - best.0).abs() > 0.5 || energies[i] < best.1) {
                    let other = settle(z, middle);
                    // Between valleys that tie, rounding must not choose.
                    best = if other.1 < best.1 * (1.0 - TIE) { other } else { best };
                }
            }
        }
        best
    }

    /// The state on the given steps, with the best velocity at the knot, which is written to `middle`.
    #[inline]
    fn at(&self, steps: [f64; 2], middle: &mut [f64]) -> State {
        let rates = [steps[0].recip(), steps[1].recip()];
        // A piece's energy is `pull × ‖v − wish‖²` and a constant, in the velocity v at the knot.
        let pull = |side: usize| rates[side] * if self.outer[side].is_some() { 4.0 } else { 3.0 };
        let second_share = pull(1) / (pull(0) + pull(1));
        let (mut energies, mut gradients, mut speeds) = ([0.0; 2], [0.0; 2], [0.0; 2]);
        for (k, middle) in middle[..self.dim.get()].iter_mut().enumerate() {
            let (mut s, mut wish) = ([0.0; 2], [0.0; 2]);
            for side in 0..2 {
                s[side] = (self.ends[side].1[k] - self.ends[side].0[k]) * rates[side];
                wish[side] = self.outer[side].map_or(s[side], |v| 1.5 * s[side] - 0.5 * v[k]);
            }
            *middle = self.given.map_or(wish[0] + second_share * (wish[1] - wish[0]), |v| v[k]);
            for side in 0..2 {
                let outer = self.outer[side].map_or(1.5 * s[side] - 0.5 * *middle, |v| v[k]);
                let terms = Terms::new(s[side], outer, *middle);
                energies[side] += terms.energy() * rates[side];
                gradients[side] += terms.gradient() * rates[side];
                speeds[side] += s[side] * s[side] * rates[side];
            }
        }
        let shares = [steps[1] / self.total, steps[0] / self.total];
        State {
            energy: energies[0] + energies[1],
            slope: gradients[0] * shares[0] - gradients[1] * shares[1],
            stiffness: 24.0 * (speeds[0] * shares[0] * shares[0] + speeds[1] * shares[1] * shares[1]),
        }
    }
}
