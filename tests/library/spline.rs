//! Random NURBS, evaluated from the definition of the B-splines and so independently of the library.

use knotwork::{Curve, Nurbs};

use crate::random::Random;
use crate::support::largest;

#[derive(Clone, Debug)]
pub struct Spline {
    pub dim: usize,
    pub degree: usize,
    pub points: Vec<f64>,
    pub weights: Vec<f64>,
    pub knots: Vec<f64>,
}

impl From<Nurbs> for Spline {
    fn from(nurbs: Nurbs) -> Self {
        let weights = nurbs.weights.unwrap_or(vec![1.0; nurbs.control_points.len() / nurbs.dim]);
        Self {
            dim: nurbs.dim,
            degree: nurbs.degree,
            points: nurbs.control_points,
            weights,
            knots: nurbs.knots,
        }
    }
}

impl Spline {
    /// One Bézier piece on [0, 1].
    pub fn bezier(dim: usize, points: &[f64]) -> Self {
        let count = points.len() / dim;
        Self {
            dim,
            degree: count - 1,
            points: points.to_vec(),
            weights: vec![1.0; count],
            knots: [vec![0.0; count], vec![1.0; count]].concat(),
        }
    }

    /// With any of: unclamped and repeated knots, uneven spans and weights, repeated control points, straight spans,
    /// a cusp and a map-sized offset.
    pub fn random(random: &mut Random, dim: usize, most_degree: usize) -> Self {
        let most_degree = if random.chance(0.5) { most_degree.min(4) } else { most_degree };
        let degree = random.integer(1, most_degree);
        let count = degree + random.integer(1, 7);
        let mut points = random.walk(count, dim);
        let (repeats, straights) = (random.pick(&[0.0, 0.0, 0.25]), random.pick(&[0.0, 0.0, 0.0, 0.7]));
        for i in 1..count {
            let (repeat, straight) = (random.chance(repeats), i > 1 && random.chance(straights));
            for k in i * dim..(i + 1) * dim {
                if repeat || straight {
                    points[k] =
                        if repeat { points[k - dim] } else { 2.0 * points[k - dim] - points[k - 2 * dim] };
                }
            }
        }
        let (spread, unevenness) = (random.pick(&[1.0, 2.0, 2.0, 30.0, 1e3]), random.pick(&[1.0, 3.0, 1e4]));
        let weights = (0..count).map(|_| random.magnitude(1.0 / spread, spread)).collect();
        let (mut knots, mut run, clamped, doubles) =
            (vec![random.between(-3.0, 3.0)], 1, random.chance(0.6), random.pick(&[0.0, 0.4]));
        for i in 1..=count + degree {
            let at_end = clamped && (i <= degree || i > count);
            let repeats = at_end || (run < degree && i != degree + 1 && i != count && random.chance(doubles));
            run = if repeats { run + 1 } else { 1 };
            knots.push(knots[i - 1] + if repeats { 0.0 } else { random.magnitude(1.0 / unevenness, 1.0) });
        }
        let mut spline = Self { dim, degree, points, weights, knots };
        if most_degree > 3 && random.chance(0.1) {
            spline = Self::cusp(random, dim);
        }
        if random.chance(0.2) {
            spline
                .points
                .iter_mut()
                .enumerate()
                .for_each(|(i, x)| *x += [458074.5, 5429380.25, 0.0][i % dim % 3]);
        }
        spline
    }

    /// A quartic whose velocity is (t − a) times a random quadratic, or very nearly.
    fn cusp(random: &mut Random, dim: usize) -> Self {
        let (a, miss) = (random.between(0.1, 0.9), random.pick(&[0.0, 0.0, 1e-12, 1e-8, 1e-4]));
        let mut points = vec![0.0; 5 * dim];
        for k in 0..dim {
            let q = [(); 3].map(|()| random.between(-3.0, 3.0));
            let velocity = [
                -a * q[0],
                ((1.0 - a) * q[0] - 2.0 * a * q[1]) / 3.0,
                (2.0 * (1.0 - a) * q[1] - a * q[2]) / 3.0,
                (1.0 - a) * q[2],
            ];
            (0..4).for_each(|i| points[(i + 1) * dim + k] = points[i * dim + k] + velocity[i] + miss);
        }
        Self::bezier(dim, &points)
    }

    pub fn curve(&self) -> Curve {
        Curve::from_nurbs(&self.points, self.dim, self.degree, Some(&self.weights), &self.knots).unwrap()
    }

    /// The rounding error of a coordinate.
    pub fn rounding(&self) -> f64 {
        f64::EPSILON * largest(&self.points)
    }

    pub fn breaks(&self) -> Vec<f64> {
        let mut breaks = self.knots[self.degree..=self.weights.len()].to_vec();
        breaks.dedup();
        breaks
    }

    /// The B-splines of degree `degree` that are not zero on the span after `knots[span]`, differentiated `order` times.
    fn basis(&self, span: usize, degree: usize, order: usize, t: f64) -> [f64; 27] {
        let mut values = [0.0; 27];
        values[0] = 1.0;
        for p in 1..=degree {
            let mut carried = 0.0;
            for (j, value) in values.iter_mut().enumerate().take(p) {
                let (low, high) = (self.knots[span + 1 + j - p], self.knots[span + 1 + j]);
                let (down, up) =
                    if p + order > degree { (-(p as f64), p as f64) } else { (high - t, t - low) };
                let share = *value / (high - low);
                (*value, carried) = (carried + down * share, up * share);
            }
            values[p] = carried;
        }
        values
    }

    /// The point, measured from `origin`, and its derivatives up to `order`, which is 2 at most.
    pub fn jet(&self, t: f64, origin: &[f64], order: usize) -> Vec<Vec<f64>> {
        let (p, last) = (self.degree, self.knots[self.weights.len()]);
        let span = self.knots.partition_point(|&knot| knot <= t && knot < last) - 1;
        let values = self.basis(span, p, 0, t);
        let anchor = (0..=p)
            .max_by(|&i, &j| {
                (values[i] * self.weights[span - p + i]).total_cmp(&(values[j] * self.weights[span - p + j]))
            })
            .unwrap();
        let anchor = &self.points[(span - p + anchor) * self.dim..][..self.dim];
        let (mut jet, mut g) = (Vec::<Vec<f64>>::new(), [0.0; 3]);
        for n in 0..=order {
            let values = if n == 0 {
                values
            } else if n <= p {
                self.basis(span, p, n, t)
            } else {
                [0.0; 27]
            };
            let share = |i: usize| values[i] * self.weights[span - p + i];
            g[n] = (0..=p).map(share).sum();
            let coordinate = |k: usize| {
                let f: f64 = (0..=p)
                    .map(|i| share(i) * (self.points[(span - p + i) * self.dim + k] - anchor[k]))
                    .sum();
                (f - (0..n).map(|j| (1 + j) as f64 * g[n - j] * jet[j][k]).sum::<f64>()) / g[0]
            };
            jet.push((0..self.dim).map(coordinate).collect());
        }
        (0..self.dim).for_each(|k| jet[0][k] += anchor[k] - origin[k]);
        jet
    }

    pub fn offset(&self, t: f64, origin: &[f64]) -> Vec<f64> {
        self.jet(t, origin, 0).remove(0)
    }

    pub fn at(&self, t: f64) -> Vec<f64> {
        self.offset(t, &vec![0.0; self.dim])
    }

    pub fn velocity(&self, t: f64) -> Vec<f64> {
        self.jet(t, &self.points, 1).remove(1)
    }
}
