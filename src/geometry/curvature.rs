//! Curvature at a place, and its average along the curve.

use super::hodograph::{Hodograph, Side};
use crate::curve::Curve;
use crate::error::Result;
use crate::math::bernstein::{self, MAX_ROOT_LEN, binomials, value, value_and_slope};
use crate::math::float::{EPSILON, Sum};
use crate::math::nearest::Nearest;
use crate::math::quadrature;
use crate::math::vector::{cross, dot, norm};
use crate::{check, memory, threads};

const NANOSECONDS_PER_QUERY: usize = 40;

impl Curve {
    /// The curvature at each parameter: signed in the plane, where a left turn is positive, and otherwise its size.
    ///
    /// Where the speed is zero it is the limit along the piece, which is infinite at a cusp.
    pub fn curvature(&self, params: &[f64]) -> Result<Vec<f64>> {
        memory::written(params.len(), |curvatures| self.curvature_into(params, curvatures))
    }

    /// ∫|κ| ds over the length; 0 for a curve of no length. Corners and cusps add nothing.
    pub fn average_curvature(&self) -> Result<f64> {
        let length = self.length()?;
        if length == 0.0 || self.dim() == 1 {
            return Ok(0.0);
        }
        let (mut bend, mut nearest, mut places) = (Bend::new(self)?, Nearest::new(), Vec::new());
        let mut turning = Sum::default();
        for piece in 0..self.piece_count() {
            // Nearly all of a sharp turn lies round a minimum of the speed; at the end of a part it is resolved.
            places.clear();
            if !bend.hodograph.load(piece).keeps_going() {
                bend.hodograph.slow_places(&mut nearest, &mut places)?;
            }
            places.push(1.0);
            let mut start = 0.0;
            for &end in &places {
                turning.add(bend.turning(std::mem::replace(&mut start, end), end)?);
            }
        }
        check::in_range("the average curvature", turning.get() / length)
    }

    pub(crate) fn curvature_into(&self, params: &[f64], curvatures: &mut [f64]) -> Result<()> {
        threads::map(params, curvatures, 1, NANOSECONDS_PER_QUERY, |first, params, curvatures| {
            let mut bend = Bend::new(self)?;
            for (i, (&t, curvature)) in params.iter().zip(curvatures).enumerate() {
                let (place, v) = self.place(t, first + i)?;
                bend.hodograph.load(place.piece);
                *curvature = bend.curvature(place.u, v) / bend.hodograph.piece.unit;
            }
            Ok(())
        })
    }
}

/// Curvature is g²·(N × N′)/‖N‖³.
struct Bend<'a> {
    hodograph: Hodograph<'a>,
    velocity: Vec<f64>,
    change: Vec<f64>,
}

impl<'a> Bend<'a> {
    fn new(curve: &'a Curve) -> Result<Self> {
        let vector = || memory::zeros(curve.dim());
        Ok(Self { hodograph: Hodograph::new(curve)?, velocity: vector()?, change: vector()? })
    }

    /// In the piece's unit.
    fn curvature(&mut self, u: f64, v: f64) -> f64 {
        self.hodograph.rows.value_and_slope(u, v, &mut self.velocity, &mut self.change);
        let (size, g) = (norm(&self.velocity), self.hodograph.piece.denominator(u, v));
        if size > self.hodograph.noise(u, v) {
            return cross(&self.velocity, &self.change) * g * g / (size * size * size);
        }
        // At the piece's end, or on a stretch at rest that reaches it, the limit is from the other side.
        let after = if v > 0.0 { self.limit(u, Side::After).map(|limit| limit / v) } else { None };
        let sign = if self.velocity.len() == 2 { -1.0 } else { 1.0 };
        after
            .or_else(|| self.limit(u, Side::Before).map(|limit| sign * limit / u))
            .map_or(0.0, |limit| limit * g * g + 0.0)
    }

    /// With N = a δᵏ + … + b δᵐ + …, where b is the first term across a, (N × N′)/‖N‖³ goes as δ^(m − 2k − 1).
    fn limit(&mut self, u: f64, side: Side) -> Option<f64> {
        let hodograph = &mut self.hodograph;
        hodograph.look(u, side);
        let k = hodograph.order_of_rest(false)?;
        let (a, b, len) = (&mut self.velocity, &mut self.change, hodograph.part.len());
        let blur = hodograph.control(k, a);
        for m in k + 1..len.min(2 * k + 2) {
            let other_blur = hodograph.control(m, b);
            let across = cross(a, b);
            if across.abs() > blur * norm(b) + other_blur * norm(a) {
                let binomials = binomials(len - 1);
                let finite =
                    (m - k) as f64 * binomials[m] * across / (binomials[k].powi(2) * norm(a).powi(3));
                return Some(if m == 2 * k + 1 { finite } else { f64::INFINITY.copysign(across) });
            }
        }
        Some(0.0)
    }

    /// The angle through which the tangent turns, either way, on a part with no rest inside it.
    fn turning(&mut self, start: f64, end: f64) -> Result<f64> {
        let hodograph = &mut self.hodograph;
        hodograph.part.set_part(&hodograph.rows, start, end);
        let (d, n) = (hodograph.dim(), hodograph.part.len() - 1);
        let (Some(first), Some(last)) = (hodograph.order_of_rest(false), hodograph.order_of_rest(true))
        else {
            return Ok(0.0);
        };
        if first + last >= n {
            return Ok(0.0);
        }
        // Dividing out the zeros at the ends leaves the directions as they are, and the integrand bounded.
        let len = n + 1 - first - last;
        let mut sizes = [0.0; MAX_ROOT_LEN];
        for row in hodograph.part.rows_mut().take(d) {
            bernstein::scale(row);
            row.copy_within(first..first + len, 0);
            bernstein::unscale(&mut row[..len]);
            sizes.iter_mut().zip(&row[..len]).for_each(|(size, x)| *size += x.abs());
        }
        let row = |k: usize| &hodograph.part.row(k)[..len];
        let mut cuts = vec![0.0];
        if d == 2 {
            inflections(row(0), row(1), &mut cuts);
        }
        cuts.push(1.0);
        let mut angle = 0.0;
        for cut in cuts.windows(2) {
            let width = cut[1] - cut[0];
            let [part, _] = quadrature::integrate(|u, v| {
                let (u, v) = (cut[0] + width * u, (1.0 - cut[1]) + width * v);
                (0..d).for_each(|k| (self.velocity[k], self.change[k]) = value_and_slope(row(k), u, v));
                let square = dot(&self.velocity, &self.velocity).max(f64::MIN_POSITIVE);
                let noise = 4.0
                    * EPSILON
                    * value(&sizes[..len], u, v)
                    * (norm(&self.change) + len as f64 * square.sqrt());
                [cross(&self.velocity, &self.change).abs().max(0.0) / square, noise / square]
            })?;
            angle += part * width;
        }
        Ok(angle)
    }
}

/// Appends the places where a plane curve with velocity (x, y) changes its turn: kinks of the integrand.
fn inflections(x: &[f64], y: &[f64], places: &mut Vec<f64>) {
    let (mut turn, mut room) = ([0.0; MAX_ROOT_LEN], [0.0; MAX_ROOT_LEN]);
    let turn = &mut turn[..2 * x.len() - 2];
    bernstein::add_product(turn, 1.0, x, bernstein::derivative(y, &mut room));
    bernstein::add_product(turn, -1.0, y, bernstein::derivative(x, &mut room));
    bernstein::unscale(turn);
    bernstein::sign_changes(turn, &mut |u| places.push(u));
}
