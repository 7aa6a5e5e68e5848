//! One run whose steps are being optimised: its energy, its gradient, and moves that keep its length.
//!
//! The variables are u = log h, which keeps the knots in order. Points and steps are scaled to about 1 by powers
//! of two, so that products of them stay in range.

use super::terms::Terms;
use crate::check;
use crate::error::Result;
use crate::fit::nodes::{Nodes, POINT, STEP};
use crate::fit::plan::{Pin, Run};
use crate::fit::{Ends, spline};
use crate::math::dim::Dim;
use crate::math::float::{EPSILON, Sum, larger, smaller, unit};
use crate::math::vector::{Size, largest};
use crate::memory;

/// A step is accepted if it gains this fraction of what its slope promises.
const SUFFICIENT_GAIN: f64 = 1e-4;
const MAX_BACKTRACKS: usize = 30;

pub(super) struct Chain<'a, D> {
    pub dim: D,
    pub run: Run<'a>,
    /// The run's pins, scaled.
    pins: Vec<Pin>,
    /// The spline on the steps that were last tried.
    pub table: Vec<f64>,
    /// The best steps so far, and their energy.
    pub steps: Vec<f64>,
    pub energy: f64,
    /// The steps to be tried next.
    pub trial: Vec<f64>,
    pub length: f64,
    /// The error of a point's coordinates.
    pub rounding: f64,
    /// An energy this small is rounding alone.
    pub negligible: f64,
    space_unit: f64,
    time_unit: f64,
}

impl<'a, D: Dim> Chain<'a, D> {
    pub fn new(nodes: &Nodes<'_, D>, run: Run<'a>, size: Size) -> Result<Self> {
        let (dim, d, n) = (nodes.dim, nodes.dim.get(), nodes.pieces());
        let length = Sum::of((0..n).map(|piece| nodes.step(piece)));
        let (space_unit, time_unit) = (unit(size.extent), unit(length / n as f64));
        let mut table = memory::collect(nodes.numbers.iter().map(|x| x * space_unit.recip()))?;
        let steps = memory::collect((0..n).map(|piece| nodes.step(piece) * time_unit.recip()))?;
        let mut pins = memory::with_capacity(run.pins.len())?;
        for pin in run.pins {
            let velocity = memory::collect(pin.velocity.iter().map(|v| v / space_unit * time_unit))?;
            pins.push(Pin { node: pin.node, velocity });
        }
        let scaled = Nodes { dim, numbers: &mut table };
        let chord = |i: usize| {
            (0..d).map(|k| (scaled.slot(i + 1, POINT)[k] - scaled.slot(i, POINT)[k]).powi(2)).sum::<f64>()
        };
        let stiffness: f64 = steps.iter().enumerate().map(|(i, h)| chord(i) / (h * h * h)).sum();
        let mut chain = Self {
            dim,
            run: Run { accelerations: [None; 2], ..run },
            pins,
            table,
            trial: memory::copy(&steps)?,
            steps,
            energy: 0.0,
            length: length / time_unit,
            rounding: EPSILON * size.magnitude / space_unit,
            // Uneven starting knots would overstate the noise at the minimum, where the speed is even.
            negligible: (64.0 * EPSILON * EPSILON * stiffness).min(1e-26 * n as f64),
            space_unit,
            time_unit,
        };
        chain.energy = check::in_range("the energy", chain.try_steps())?;
        Ok(chain)
    }

    pub fn pieces(&self) -> usize {
        self.steps.len()
    }

    /// For each node, whether its velocity is given.
    pub fn pinned(&self) -> Result<Vec<bool>> {
        let mut pinned = memory::filled(false, self.pieces() + 1)?;
        self.pins.iter().for_each(|pin| pinned[pin.node - self.run.first] = true);
        Ok(pinned)
    }

    pub fn has_pins(&self) -> bool {
        !self.pins.is_empty()
    }

    /// The two nodes of a piece.
    #[inline(always)]
    pub fn pair(&self, piece: usize) -> (&[f64], &[f64]) {
        let stride = 4 * self.dim.get();
        self.table[piece * stride..][..2 * stride].split_at(stride)
    }

    pub fn true_energy(&self) -> f64 {
        let speed = self.space_unit / self.time_unit;
        self.energy * speed / self.time_unit * speed
    }

    pub fn true_steps(&self) -> impl Iterator<Item = f64> {
        self.steps.iter().map(|step| step * self.time_unit)
    }

    /// Scales the trial steps to the chain's length, solves the spline on them, and returns its energy.
    pub fn try_steps(&mut self) -> f64 {
        let (dim, d) = (self.dim, self.dim.get());
        let scale = self.length / Sum::of(self.trial.chunks(64).map(|steps| steps.iter().sum()));
        for (node, step) in self.table.chunks_exact_mut(4 * d).zip(&mut self.trial) {
            *step *= scale;
            node[STEP * d] = *step;
        }
        let ends = if self.run.periodic { Ends::Auto } else { Ends::Natural };
        let mut energy = Sum::default();
        let nodes = &mut Nodes { dim, numbers: &mut self.table };
        spline::solve(nodes, Run { pins: &self.pins, ..self.run }, ends, |node, next| {
            let rate = node[STEP * d].recip();
            energy.add((0..d).map(|k| Terms::of(dim, node, next, rate, k).energy()).sum::<f64>() * rate);
        });
        energy.get()
    }

    /// Tries the trial steps, and keeps them if their energy is below `limit`.
    pub fn accept_below(&mut self, limit: f64) -> bool {
        let energy = self.try_steps();
        if energy < limit {
            std::mem::swap(&mut self.steps, &mut self.trial);
            self.energy = energy;
        }
        energy < limit
    }

    /// Moves along `direction`, on which the energy falls at the rate `descent`, as far as that pays. Returns
    /// the fraction taken, or `None` if rounding hides any gain.
    pub fn search_line(&mut self, direction: &[f64], descent: f64) -> Option<f64> {
        let mut fraction = 1.0;
        for _ in 0..MAX_BACKTRACKS {
            for ((trial, step), &change) in self.trial.iter_mut().zip(&self.steps).zip(direction) {
                // This is exp to second order, which keeps Newton's convergence, at the cost of one division.
                let change = clip(fraction * change);
                *trial = step * ((2.0 + change) / (2.0 - change));
            }
            // Clipping may leave far less than the slope promises, but never more than the energy.
            if self.accept_below(self.energy - SUFFICIENT_GAIN * fraction * descent.min(self.energy)) {
                return Some(fraction);
            }
            fraction = (0.5 * fraction).min(largest(direction).recip());
            if fraction * descent <= 4.0 * EPSILON * self.energy {
                break;
            }
        }
        None
    }

    /// ∂E/∂u of a piece, with the velocities solved.
    #[inline(always)]
    fn piece_gradient(&self, piece: usize) -> f64 {
        let ((node, next), rate) = (self.pair(piece), self.steps[piece].recip());
        (0..self.dim.get()).map(|k| Terms::of(self.dim, node, next, rate, k).gradient()).sum::<f64>() * rate
    }

    /// The multiplier μ of the fixed length, for which the gradient ∂J/∂u + μh adds up to zero.
    pub fn multiplier(&self) -> f64 {
        if self.has_pins() {
            -Sum::of((0..self.pieces()).map(|piece| self.piece_gradient(piece))) / self.length
        } else {
            // With no velocity given, J scales as T⁻³.
            3.0 * self.energy / self.length
        }
    }

    /// Writes the gradient of the energy at fixed length.
    pub fn gradient(&self, gradient: &mut [f64]) {
        let multiplier = self.multiplier();
        for (piece, (entry, step)) in gradient.iter_mut().zip(&self.steps).enumerate() {
            *entry = self.piece_gradient(piece) + multiplier * step;
        }
    }
}

/// No step changes by much more than a factor e in one iteration.
#[inline(always)]
pub(super) fn clip(change: f64) -> f64 {
    smaller(1.0, larger(-1.0, change))
}
