//! Newton's method on log steps and velocities together. A step is one banded factorisation: O(n).
//!
//! A loop's first velocity borders the band. So does the fixed length, where a velocity is given; without one,
//! the energy scales with the length, and rescaling after a free step does the same.

use super::chain::Chain;
use super::hessian::{Blend, Factors};
use super::terms::Terms;
use super::{Outcome, Stepper};
use crate::error::Result;
use crate::math::dense::{cholesky, solve_cholesky};
use crate::math::dim::Dim;
use crate::math::vector::dot;
use crate::memory;

/// Tried in turn until the matrix is positive definite. Damping is for one that is singular to rounding.
const BLENDS: [(f64, f64); 8] =
    [(1.0, 0.0), (0.9, 0.0), (0.5, 0.0), (0.0, 0.0), (0.0, 1e-13), (0.0, 1e-9), (0.0, 1e-5), (0.0, 1.0)];

/// After a step that gains this fraction of the energy, the next is likely to be below the tolerance.
const SMALL_STEP: f64 = 1e-7;

/// Added to a right side that would otherwise decay into subnormal numbers, which are slow.
const FLOOR: f64 = 1e-100;

pub(super) struct Newton<D> {
    factors: Factors<D>,
    /// The negative gradient.
    descent: Vec<f64>,
    direction: Vec<f64>,
    /// The velocities' part of a solution, which only a loop needs.
    velocities: Vec<f64>,
    /// The solution for a border's column.
    column: Vec<f64>,
    /// A loop's Schur complement, and then its right side.
    seam: Vec<f64>,
    /// Whether the last step was so small that its factors still serve to test for convergence.
    factors_still_fit: bool,
}

impl<D: Dim> Stepper<D> for Newton<D> {
    fn new(chain: &Chain<'_, D>) -> Result<Self> {
        let (n, d) = (chain.pieces(), chain.dim.get());
        Ok(Self {
            factors: Factors::new(chain)?,
            descent: memory::zeros(n)?,
            direction: memory::zeros(n)?,
            velocities: memory::zeros(if chain.run.periodic && !chain.has_pins() { (n + 1) * d } else { 0 })?,
            column: memory::zeros(if chain.has_pins() || chain.run.periodic { n } else { 0 })?,
            seam: memory::zeros(if chain.run.periodic { d * d + d } else { 0 })?,
            factors_still_fit: false,
        })
    }

    fn iterate(&mut self, chain: &mut Chain<'_, D>, tolerance: f64) -> Outcome {
        if chain.energy <= chain.negligible
            || (self.factors_still_fit
                && self.decrement_by_old_factors(chain) <= 0.5 * tolerance * chain.energy)
        {
            return Outcome::Settled;
        }
        let mu = chain.multiplier();
        let decrement = BLENDS
            .iter()
            .find_map(|&(weight, damping)| self.find_direction(chain, mu, Blend { weight, damping }));
        match decrement {
            Some(decrement) if decrement > tolerance * chain.energy => {
                self.factors_still_fit =
                    decrement <= SMALL_STEP * chain.energy && !chain.has_pins() && !chain.run.periodic;
                chain.search_line(&self.direction, decrement).map_or(Outcome::Settled, |_| Outcome::Moved)
            }
            _ => Outcome::Settled,
        }
    }
}

impl<D: Dim> Newton<D> {
    /// Returns the Newton decrement, or `None` if the matrix does not suit a minimum.
    fn find_direction(&mut self, chain: &Chain<'_, D>, mu: f64, blend: Blend) -> Option<f64> {
        // At fixed length the matrix may be negative in one direction, the one that the constraint forbids.
        let negative =
            self.factors.factor(chain, mu, blend, u32::from(chain.has_pins()), &mut self.descent)?;
        self.factors.substitute(&mut self.direction, &mut self.velocities);
        if chain.has_pins() {
            self.keep_length(chain, negative)?;
        } else if chain.run.periodic {
            self.free_seam(chain, blend.weight)?;
        }
        Some(dot(&self.descent, &self.direction)).filter(|decrement| decrement.is_finite())
    }

    fn decrement_by_old_factors(&mut self, chain: &Chain<'_, D>) -> f64 {
        chain.gradient(&mut self.descent);
        self.direction.copy_from_slice(&self.descent);
        self.factors.solve(&mut self.direction, &mut []);
        dot(&self.descent, &self.direction)
    }

    fn keep_length(&mut self, chain: &Chain<'_, D>, negative: u32) -> Option<()> {
        self.column.copy_from_slice(&chain.steps);
        self.factors.solve(&mut self.column, &mut []);
        let pivot = dot(&chain.steps, &self.column);
        let share = dot(&chain.steps, &self.direction) / pivot;
        self.direction.iter_mut().zip(&self.column).for_each(|(change, column)| *change -= share * column);
        ((pivot < 0.0) == (negative == 1)).then_some(())
    }

    /// Lets the first velocity, which the band holds still, move too.
    fn free_seam(&mut self, chain: &Chain<'_, D>, weight: f64) -> Option<()> {
        let (d, n) = (chain.dim.get(), chain.pieces());
        let rates = [chain.steps[0].recip(), chain.steps[n - 1].recip()];
        let entries = |side: usize, k: usize| {
            let (node, next) = chain.pair(side * (n - 1));
            Terms::of(chain.dim, node, next, rates[side], k).entries(weight)
        };
        // Coordinate k of that velocity is coupled to the first and last steps and to its two neighbours.
        let couplings = |k: usize| {
            [entries(0, k).u_v0 * rates[0], entries(1, k).u_v1 * rates[1], 4.0 * rates[0], 4.0 * rates[1]]
        };
        let gather = |k: usize, u: &[f64], v: &[f64]| {
            dot(&couplings(k), &[u[0], u[n - 1], v[d + k], v[(n - 1) * d + k]])
        };
        let spread = |k: usize, amount: f64, u: &mut [f64], v: &mut [f64]| {
            let [a, b, c, e] = couplings(k).map(|coupling| coupling * amount);
            (u[0], u[n - 1], v[d + k], v[(n - 1) * d + k]) =
                (u[0] + a, u[n - 1] + b, v[d + k] + c, v[(n - 1) * d + k] + e);
        };
        let (schur, change) = self.seam.split_at_mut(d * d);
        (0..d).for_each(|k| change[k] = gather(k, &self.direction, &self.velocities));
        for j in 0..d {
            self.column.fill(FLOOR);
            self.velocities.fill(0.0);
            spread(j, 1.0, &mut self.column, &mut self.velocities);
            self.factors.solve(&mut self.column, &mut self.velocities);
            (0..d).for_each(|k| schur[j * d + k] = -gather(k, &self.column, &self.velocities));
            schur[j * d + j] += 8.0 * (rates[0] + rates[1]);
        }
        cholesky(schur, d).then_some(())?;
        solve_cholesky(schur, change);
        self.direction.copy_from_slice(&self.descent);
        self.velocities.fill(0.0);
        (0..d).for_each(|k| spread(k, change[k], &mut self.direction, &mut self.velocities));
        self.factors.solve(&mut self.direction, &mut self.velocities);
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fit::draft::Draft;
    use crate::fit::plan::Plan;
    use crate::fit::{Constraint, FitOptions};
    use crate::math::dim::with_dim;
    use crate::math::vector::{Size, largest};

    const DELTA: f64 = 1e-6;

    /// J + μT and its gradient, after moving the log steps by `amount` times `direction`.
    fn probe<D: Dim>(chain: &mut Chain<'_, D>, mu: f64, direction: &[f64], amount: f64) -> (f64, Vec<f64>) {
        let (steps, energy, length) = (chain.steps.clone(), chain.energy, chain.length);
        chain.trial = steps.iter().zip(direction).map(|(h, change)| h * (amount * change).exp()).collect();
        chain.length = chain.trial.iter().sum();
        chain.accept_below(f64::INFINITY);
        let mut gradient = vec![0.0; steps.len()];
        chain.gradient(&mut gradient);
        gradient.iter_mut().zip(&chain.steps).for_each(|(entry, h)| *entry += (mu - chain.multiplier()) * h);
        let value = chain.energy + mu * chain.length;
        (chain.steps, chain.energy, chain.length) = (steps, energy, length);
        (value, gradient)
    }

    fn check<D: Dim>(dim: D, count: usize, options: &FitOptions<'_>) {
        let points: Vec<f64> = (0..count * dim.get())
            .map(|i| {
                (0.7 * (i / dim.get()) as f64 + (i % dim.get()) as f64).sin() + 0.02 * (i * i % 7) as f64
            })
            .collect();
        let mut draft = Draft::new(dim, &points, options).unwrap();
        let plan = Plan::new(&mut draft, options).unwrap();
        let mut chain =
            Chain::new(&draft.nodes(), plan.runs().next().unwrap(), Size::of(dim, &points)).unwrap();
        let (mut newton, mu, n) = (Newton::new(&chain).unwrap(), chain.multiplier(), chain.pieces());
        newton.find_direction(&chain, mu, Blend { weight: 1.0, damping: 0.0 }).unwrap();
        let limit = 1e-7 * largest(&newton.descent);
        for piece in 0..n {
            let axis: Vec<f64> = (0..n).map(|i| f64::from(i == piece)).collect();
            let [ahead, behind] = [DELTA, -DELTA].map(|amount| probe(&mut chain, mu, &axis, amount).0);
            assert!(
                ((ahead - behind) / (2.0 * DELTA) + newton.descent[piece]).abs() < limit,
                "gradient {piece}"
            );
        }
        // The Hessian times the Newton step is the negative gradient, plus a multiple of h if the length is held.
        let [ahead, behind] =
            [DELTA, -DELTA].map(|amount| probe(&mut chain, mu, &newton.direction, amount).1);
        let excess = |i: usize| (ahead[i] - behind[i]) / (2.0 * DELTA) - newton.descent[i];
        let multiple = if chain.has_pins() { excess(0) / chain.steps[0] } else { 0.0 };
        assert!((0..n).all(|i| (excess(i) - multiple * chain.steps[i]).abs() < limit), "Hessian");
        assert!(!chain.has_pins() || dot(&chain.steps, &newton.direction).abs() < 1e-12);
    }

    #[test]
    fn gradient_and_hessian_agree_with_finite_differences() {
        for (d, closed, pins) in
            [2, 3, 5].into_iter().flat_map(|d| [(d, false, 0), (d, true, 0), (d, false, 1), (d, true, 1)])
        {
            let tangent: Vec<f64> = (0..d).map(|k| (2.1 + k as f64).cos()).collect();
            let constraints = &[(3, Constraint::Tangent(&tangent))][..pins];
            for count in [8, 9] {
                with_dim!(d, dim => check(dim, count, &FitOptions { closed, constraints, ..Default::default() }));
            }
        }
    }
}
