//! The geometric fit: a piece with the arc's ends and end directions, as near as can be to its samples.
//!
//! Given the place on the piece of each sample, the control points are a linear least-squares problem. So they are
//! eliminated, and damped Gauss–Newton moves the places alone. The system's size is then the number of samples,
//! whatever the dimension, and the source is not evaluated again.

use super::MAX_DEGREE;
use super::arc::{Arc, Proposal};
use crate::error::Result;
use crate::math::bernstein;
use crate::math::dense::{cholesky, solve_cholesky};
use crate::math::float::larger;
use crate::math::vector::dot;
use crate::memory;

/// In units of the arc's length. A shorter handle would leave the end's direction to rounding.
pub(super) const SHORTEST_HANDLE: f64 = 1e-5;
/// Sliding all places along the piece changes little, so the problem is a narrow, curved valley. The damping is
/// tied to the residual, such that the places move by about this much at most.
const STRIDE: f64 = 0.1;
/// Below this the damping would drown in the rounding of the matrix.
const LEAST_DAMPING: f64 = 1e-14;
/// An iteration that leaves more than this of the squared residual has stalled.
const STALLED: f64 = 0.9;

/// Matrices have one column for each inner sample.
pub(super) struct Geometric {
    degree: usize,
    /// The number of inner samples.
    m: usize,
    current: Proposal,
    /// The values of the basis polynomials, a row for each. Those of the inner control points are made
    /// orthonormal, and taken out of the handles' two.
    basis: Vec<f64>,
    /// What was taken out: `mixing[i][j]` of row `i` from row `j`.
    mixing: [[f64; MAX_DEGREE + 1]; MAX_DEGREE + 1],
    /// Source minus piece, and the piece's velocity: a row for each coordinate.
    residuals: Vec<f64>,
    velocities: Vec<f64>,
    /// The inverse of the normal matrix of the handles that are free: entries 00, 01 and 11.
    handle_inverse: [f64; 3],
    matrix: Vec<f64>,
    step: Vec<f64>,
    /// How the last fit's places differed from fractions of the length.
    habit: Vec<f64>,
}

impl Geometric {
    pub fn new(arc: &Arc<'_>, degree: usize) -> Result<Self> {
        let m = arc.last() - 1;
        Ok(Self {
            degree,
            m,
            current: Proposal::new(arc, degree)?,
            basis: memory::zeros((degree + 1) * m)?,
            mixing: Default::default(),
            residuals: memory::zeros(arc.dim * m)?,
            velocities: memory::zeros(arc.dim * m)?,
            handle_inverse: [0.0; 3],
            matrix: memory::zeros(m * m)?,
            step: memory::zeros(m)?,
            habit: memory::zeros(m + 2)?,
        })
    }

    /// Proposes a piece. It stops improving one whose samples are all within `enough`.
    pub fn propose(&mut self, arc: &Arc<'_>, enough: f64, best: &mut Proposal) -> bool {
        let (first, last) = (arc.params[0], arc.params[arc.last()]);
        let along = |j: usize| arc.lengths[j] / arc.length();
        (0..=arc.last()).for_each(|j| self.current.places[j] = along(j) + self.habit[j]);
        let mut least = self.descend(arc, enough, f64::INFINITY, best);
        // The source's own parameter suits a cusp, where the length does not.
        if least > enough {
            (0..=arc.last()).for_each(|j| self.current.places[j] = (arc.params[j] - first) / (last - first));
            if self.solve(arc).is_some_and(|(_, worst)| worst < 30.0 * least) {
                least = self.descend(arc, enough, least, best);
            }
        }
        (0..=arc.last())
            .for_each(|j| self.habit[j] = if least.is_finite() { best.places[j] - along(j) } else { 0.0 });
        least.is_finite()
    }

    /// Iterates from the current places. Keeps in `best` any piece whose largest distance is below `least`.
    fn descend(&mut self, arc: &Arc<'_>, enough: f64, mut least: f64, best: &mut Proposal) -> f64 {
        let (mut lowest, mut stalls) = (f64::INFINITY, 0);
        for _ in 0..4 * self.degree {
            let Some((square, worst)) = self.solve(arc) else { break };
            if worst < least {
                least = worst;
                best.points.all_mut().copy_from_slice(self.current.points.all());
                best.places.copy_from_slice(&self.current.places);
            }
            // A long step leaves the valley's floor, and the next ones return to it lower down.
            let has_settled = square > STALLED * lowest && square < lowest / STALLED;
            stalls = if square > STALLED * lowest { stalls + 1 } else { 0 };
            lowest = lowest.min(square);
            if least <= enough || has_settled || stalls > 3 || !self.slide(arc, square) {
                break;
            }
        }
        least
    }

    /// Finds the best control points for the current places. Returns the sum of the squared residuals, and the
    /// largest residual.
    fn solve(&mut self, arc: &Arc<'_>) -> Option<(f64, f64)> {
        let (n, m) = (self.degree, self.m);
        let places = &self.current.places;
        if !places.windows(2).all(|pair| pair[0] <= pair[1]) {
            return None;
        }
        let values = &mut [0.0; MAX_DEGREE + 1][..=n];
        for (j, &s) in places[1..=m].iter().enumerate() {
            bernstein::basis(values, s, 1.0 - s);
            values.iter().enumerate().for_each(|(i, &value)| self.basis[i * m + j] = value);
            for (k, (point, end)) in arc.point(j + 1).iter().zip(arc.point(m + 1)).enumerate() {
                self.residuals[k * m + j] = point - (values[n - 1] + values[n]) * end;
            }
        }
        self.orthogonalize();
        let handles = self.solve_handles(arc);
        arc.set_ends(&mut self.current.points, handles);
        let row = |i: usize| &self.basis[i * m..][..m];
        for (k, (points, residuals)) in
            self.current.points.rows_mut().zip(self.residuals.chunks_exact_mut(m)).enumerate()
        {
            let (first, last) = (handles[0] * arc.directions[0][k], -handles[1] * arc.directions[1][k]);
            for (i, point) in points.iter_mut().enumerate().take(n - 1).skip(2) {
                let share = dot(row(i), residuals);
                subtract(residuals, share, row(i));
                *point = share - first * self.mixing[i][1] - last * self.mixing[i][n - 1];
            }
            for i in (2..n - 1).rev() {
                points[i] =
                    (points[i] - dot(&self.mixing[i][i + 1..n - 1], &points[i + 1..])) / self.mixing[i][i];
            }
            subtract(residuals, first, row(1));
            subtract(residuals, last, row(n - 1));
        }
        let squares = (0..m).map(|j| (0..arc.dim).map(|k| self.residuals[k * m + j].powi(2)).sum::<f64>());
        let (sum, worst) =
            squares.fold((0.0, 0.0), |(sum, worst), square| (sum + square, larger(worst, square)));
        sum.is_finite().then_some((sum, worst.sqrt()))
    }

    /// Modified Gram–Schmidt on the inner control points' rows.
    fn orthogonalize(&mut self) {
        let (n, m) = (self.degree, self.m);
        for i in 2..n - 1 {
            let (before, rest) = self.basis.split_at_mut(i * m);
            let (own, after) = rest.split_at_mut(m);
            self.mixing[i][i] = dot(own, own).sqrt();
            let scale = self.mixing[i][i].recip();
            own.iter_mut().for_each(|x| *x *= scale);
            for (j, other) in (i + 1..n).zip(after.chunks_exact_mut(m)).chain([(1, &mut before[m..2 * m])]) {
                self.mixing[i][j] = dot(own, other);
                subtract(other, self.mixing[i][j], own);
            }
        }
    }

    /// The lengths of the two handles, neither below the shortest.
    fn solve_handles(&mut self, arc: &Arc<'_>) -> [f64; 2] {
        let m = self.m;
        let rows = [&self.basis[m..][..m], &self.basis[(self.degree - 1) * m..][..m]];
        let side = |end: usize| -> f64 {
            self.residuals
                .chunks_exact(m)
                .zip(&arc.directions[end])
                .map(|(row, direction)| dot(row, rows[end]) * direction)
                .sum()
        };
        let (p, q) = (side(0), -side(1));
        let (a, c) = (dot(rows[0], rows[0]), dot(rows[1], rows[1]));
        let b = -dot(rows[0], rows[1]) * dot(&arc.directions[0], &arc.directions[1]);
        let (shortest, scale) = (SHORTEST_HANDLE * arc.length(), (a * c - b * b).recip());
        let free = [(c * p - b * q) * scale, (a * q - b * p) * scale];
        let (second_alone, first_alone) = ((q - b * shortest) / c, (p - b * shortest) / a);
        let (handles, inverse) = match free.map(|handle| handle >= shortest) {
            [true, true] => (free, [c * scale, -b * scale, a * scale]),
            [false, _] if second_alone >= shortest => ([shortest, second_alone], [0.0, 0.0, c.recip()]),
            [_, false] if first_alone >= shortest => ([first_alone, shortest], [a.recip(), 0.0, 0.0]),
            _ => ([shortest; 2], [0.0; 3]),
        };
        self.handle_inverse = inverse;
        handles
    }

    /// One Gauss–Newton step on the places.
    fn slide(&mut self, arc: &Arc<'_>, square: f64) -> bool {
        const MAX_SAMPLES: usize = super::convert::samples(MAX_DEGREE);
        let (n, m) = (self.degree, self.m);
        // How each place's move looks to the two handles.
        let [mut first, mut last] = [[0.0; MAX_SAMPLES]; 2];
        let (first, last) = (&mut first[..m], &mut last[..m]);
        let values = &mut [0.0; MAX_DEGREE][..n];
        for (j, &s) in self.current.places[1..=m].iter().enumerate() {
            bernstein::basis(values, s, 1.0 - s);
            self.step[j] = 0.0;
            for (k, row) in self.current.points.rows().enumerate() {
                let velocity = n as f64 * (dot(values, &row[1..]) - dot(values, row));
                self.velocities[k * m + j] = velocity;
                self.step[j] += velocity * self.residuals[k * m + j];
                first[j] += velocity * arc.directions[0][k] * self.basis[m + j];
                last[j] -= velocity * arc.directions[1][k] * self.basis[(n - 1) * m + j];
            }
        }
        let damping = larger(square / (4.0 * STRIDE * STRIDE * m as f64), LEAST_DAMPING);
        let ([a, b, c], mut overlap) = (self.handle_inverse, [0.0; MAX_SAMPLES]);
        for (j, row) in self.matrix.chunks_exact_mut(m).enumerate() {
            let (row, overlap) = (&mut row[..=j], &mut overlap[..=j]);
            row.fill(0.0);
            row[j] = 1.0;
            self.basis[2 * m..(n - 1) * m].chunks_exact(m).for_each(|inner| subtract(row, inner[j], inner));
            overlap.fill(0.0);
            self.velocities
                .chunks_exact(m)
                .for_each(|velocities| subtract(overlap, -velocities[j], velocities));
            row.iter_mut().zip(overlap).for_each(|(entry, overlap)| *entry *= *overlap);
            subtract(row, a * first[j] + b * last[j], first);
            subtract(row, b * first[j] + c * last[j], last);
            row[j] += damping;
        }
        if !cholesky(&mut self.matrix, m) {
            return false;
        }
        solve_cholesky(&self.matrix, &mut self.step);
        // The places must keep their order.
        let step = |j: usize| self.step.get(j.wrapping_sub(1)).copied().unwrap_or(0.0);
        let places = &mut self.current.places;
        let closing =
            (0..=m).fold(0.0, |most, j| larger(most, (step(j) - step(j + 1)) / (places[j + 1] - places[j])));
        subtract(&mut places[1..], -(0.7 / closing).min(1.0), &self.step);
        true
    }
}

#[inline(always)]
fn subtract(from: &mut [f64], factor: f64, other: &[f64]) {
    from.iter_mut().zip(other).for_each(|(x, y)| *x -= factor * y);
}
