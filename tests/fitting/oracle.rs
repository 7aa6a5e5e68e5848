//! Every scheme by brute force: its defining conditions as one dense system in the pieces' coefficients.

use std::f64::consts::FRAC_1_SQRT_2;

use knotwork::{Curve, Ends, Scheme};

use crate::case::{Case, Kind, steps};
use crate::support::{assert_all_near, distance};

/// `[power][coordinate]`, in a variable that runs from 0 to 1 over the piece.
pub type Polynomial = Vec<Vec<f64>>;

/// What the coefficient of `power` adds to the derivative of that `order` at `x`.
fn basis(power: usize, order: usize, x: f64) -> f64 {
    (0..order).map(|i| power as f64 - i as f64).product::<f64>() * x.powi(power.saturating_sub(order) as i32)
}

pub fn derivative(polynomial: &Polynomial, order: usize, x: f64, step: f64) -> Vec<f64> {
    let sum = |k: usize| polynomial.iter().enumerate().map(|(j, c)| c[k] * basis(j, order, x)).sum::<f64>();
    (0..polynomial[0].len()).map(|k| sum(k) / step.powi(order as i32)).collect()
}

pub fn pieces_of(curve: &Curve) -> Vec<Polynomial> {
    let coefficients = curve.to_power().unwrap();
    let rescale = |(piece, step): (&[f64], f64)| {
        let rows = piece.chunks(curve.dim()).zip(0..);
        rows.map(|(row, power)| row.iter().map(|c| c * step.powi(power)).collect()).collect()
    };
    coefficients.chunks(curve.dim() * (curve.degree() + 1)).zip(steps(curve)).map(rescale).collect()
}

/// Gauss–Jordan elimination of a square matrix whose rows end with their right sides.
fn solve(mut rows: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let n = rows.len();
    for column in 0..n {
        let size = |row: &usize| rows[*row][column].abs();
        let best = (column..n).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap();
        rows.swap(column, best);
        let pivot: Vec<f64> = rows[column].iter().map(|x| x / rows[column][column]).collect();
        for row in &mut rows {
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(x, p)| *x -= factor * p);
        }
        rows[column] = pivot;
    }
    rows.into_iter().map(|row| row[n..].to_vec()).collect()
}

/// A case on definite steps. Nodes and pieces of a loop may be counted on past its last.
pub struct Oracle<'a> {
    pub case: &'a Case,
    pub steps: Vec<f64>,
}

/// The conditions on the cubics of one run.
struct System<'a> {
    oracle: &'a Oracle<'a>,
    first: usize,
    pieces: usize,
    rows: Vec<Vec<f64>>,
}

impl System<'_> {
    /// The derivative of a piece at a place, less that of another if there is one, equals `value`.
    fn require(&mut self, order: usize, places: &[(usize, f64)], value: &[f64]) {
        let mut row = vec![0.0; 4 * self.pieces];
        let unit = self.oracle.step(places[0].0).powi(order as i32);
        for (&(piece, x), sign) in places.iter().zip([1.0, -1.0]) {
            let scale = sign * unit / self.oracle.step(piece).powi(order as i32);
            (0..4).for_each(|j| row[4 * (piece - self.first) + j] += scale * basis(j, order, x));
        }
        row.extend(value.iter().map(|v| v * unit));
        self.rows.push(row);
    }
}

impl Oracle<'_> {
    fn step(&self, piece: usize) -> f64 {
        self.steps[piece % self.steps.len()]
    }

    fn point(&self, node: usize) -> &[f64] {
        &self.case.points[if self.case.closed { node % self.steps.len() } else { node }]
    }

    fn time(&self, from: usize, to: usize) -> f64 {
        let sum = |a, b| (a..b).map(|piece| self.step(piece)).sum::<f64>();
        sum(from, to) - sum(to, from)
    }

    /// The velocity at `node` of the polynomial through the nodes from `first` to `last`.
    fn polynomial_velocity(&self, first: usize, last: usize, node: usize) -> Vec<f64> {
        let row = |other| {
            let powers = (0..=last - first).map(|power| basis(power, 0, self.time(node, other)));
            powers.chain(self.point(other).iter().copied()).collect()
        };
        solve((first..=last).map(row).collect()).swap_remove(1)
    }

    pub fn given_velocity(&self, node: usize) -> Option<Vec<f64>> {
        let Some(direction) = self.case.mark(node, Kind::Tangent) else {
            return self.case.mark(node, Kind::Velocity).map(<[f64]>::to_vec);
        };
        let n = self.steps.len();
        let beside = [(node + n - 1, node > 0), (node, node < n)];
        let speeds: Vec<f64> = (beside.iter().filter(|(_, exists)| *exists || self.case.closed))
            .map(|(piece, _)| piece % n)
            .map(|piece| distance(self.point(piece), self.point(piece + 1)) / self.step(piece))
            .collect();
        let length = distance(direction, &vec![0.0; direction.len()]);
        Some(
            direction.iter().map(|x| x / length * speeds.iter().sum::<f64>() / speeds.len() as f64).collect(),
        )
    }

    /// The velocity of a local scheme at one `node` of a `piece`.
    fn local_velocity(&self, (first, last): (usize, usize), piece: usize, node: usize) -> Vec<f64> {
        let group = |degree: usize| (piece - (piece - first) % degree, degree);
        let n = self.steps.len();
        let (start, degree) = match self.case.scheme {
            Scheme::Hermite if self.case.is_periodic() => {
                return self.polynomial_velocity(node, node + 3, node);
            }
            Scheme::CatmullRom if self.case.is_periodic() => {
                return self.polynomial_velocity(node + n - 1, node + n + 1, node + n);
            }
            Scheme::Hermite => (node, 3),
            Scheme::CatmullRom => (node.saturating_sub(1), 2),
            Scheme::LagrangeCubic => group(3),
            _ => group(2),
        };
        let degree = degree.min(last - first);
        let start = start.clamp(first, last - degree);
        self.polynomial_velocity(start, start + degree, node)
    }

    fn estimate(&self, (first, last): (usize, usize), node: usize) -> Vec<f64> {
        self.polynomial_velocity(first.max(node.saturating_sub(3)), last.min(node + 3), node)
    }

    fn spline_end(&self, system: &mut System, run: (usize, usize), at_last: bool) {
        let ((first, last), zero) = (run, vec![0.0; self.case.dim()]);
        let (node, place) = if at_last { (last, (last - 1, 1.0)) } else { (first, (first, 0.0)) };
        let is_free = |i| self.given_velocity(i).is_none() && self.case.mark(i, Kind::Acceleration).is_none();
        let is_short = last - first == 1 || (last - first == 2 && (first..=last).all(is_free));
        if let Some(velocity) = self.given_velocity(node) {
            system.require(1, &[place], &velocity);
        } else if let Some(acceleration) = self.case.mark(node, Kind::Acceleration) {
            system.require(2, &[place], acceleration);
        } else if self.case.ends == Ends::Natural {
            system.require(2, &[place], &zero);
        } else if self.case.ends != Ends::NotAKnot || is_short {
            system.require(1, &[place], &self.estimate(run, node));
        } else {
            let (second, third) = if at_last { (last - 1, last - 2) } else { (first + 1, first + 2) };
            if is_free(second) {
                system.require(3, &[(second - 1, 1.0), (second, 0.0)], &zero);
            } else {
                // A given velocity parts the two pieces; the outer one still aims at the third point.
                let x = self.time(place.0, third) / self.step(place.0);
                system.require(0, &[(place.0, x)], self.point(third));
            }
        }
    }

    fn spline(&self, system: &mut System, run: (usize, usize)) {
        let ((first, last), zero, periodic) = (run, vec![0.0; self.case.dim()], self.case.is_periodic());
        for node in first + usize::from(!periodic)..last {
            let sides = [(if node == first { last } else { node } - 1, 1.0), (node, 0.0)];
            let seam = (node == first && self.case.ends == Ends::Estimated).then(|| {
                let (start, end) = (self.estimate(run, first), self.estimate(run, last));
                start.iter().zip(end).map(|(a, b)| (a + b) / 2.0).collect()
            });
            match self.given_velocity(node).or(seam) {
                Some(velocity) => sides.iter().for_each(|&side| system.require(1, &[side], &velocity)),
                None => (1..=2).for_each(|order| system.require(order, &sides, &zero)),
            }
        }
        if !periodic {
            self.spline_end(system, run, false);
            self.spline_end(system, run, true);
        }
    }

    pub fn pieces(&self) -> Vec<Polynomial> {
        let mut pieces = Vec::new();
        for run @ (first, last) in self.case.runs() {
            let mut system = System { oracle: self, first, pieces: last - first, rows: Vec::new() };
            for (piece, side) in (first..last).flat_map(|piece| [(piece, 0), (piece, 1)]) {
                let (node, place) = (piece + side, [(piece, side as f64)]);
                system.require(0, &place, self.point(node));
                if self.case.scheme != Scheme::Spline {
                    let velocity = self.given_velocity(node);
                    system.require(
                        1,
                        &place,
                        &velocity.unwrap_or_else(|| self.local_velocity(run, piece, node)),
                    );
                }
            }
            if self.case.scheme == Scheme::Spline {
                self.spline(&mut system, run);
            }
            pieces.extend(solve(system.rows).chunks(4).map(<[_]>::to_vec));
        }
        pieces.rotate_right(self.case.runs()[0].0);
        pieces
    }

    /// By two-point Gauss quadrature, which is exact for cubics.
    pub fn energy(&self) -> f64 {
        let offset = FRAC_1_SQRT_2 / 6.0_f64.sqrt();
        let energy = |(piece, &step): (&Polynomial, &f64)| {
            let samples = [0.5 - offset, 0.5 + offset].map(|x| derivative(piece, 2, x, step)).concat();
            0.5 * step * samples.iter().map(|a| a * a).sum::<f64>()
        };
        self.pieces().iter().zip(&self.steps).map(energy).sum()
    }
}

/// Checks that `curve` is the one that `case` defines on the curve's own knots.
pub fn assert_follows_definition(curve: &Curve, case: &Case) {
    let oracle = Oracle { case, steps: steps(curve) };
    let mut actual = pieces_of(curve);
    actual.iter_mut().for_each(|piece| piece.resize(4, vec![0.0; case.dim()]));
    assert_all_near(&actual.concat().concat(), &oracle.pieces().concat().concat(), 1e-10);
    let (energy, expected) = (curve.energy().unwrap(), oracle.energy());
    assert!((energy - expected).abs() <= 1e-9 * expected + 1e-18, "energy {energy}, not {expected}");
}
