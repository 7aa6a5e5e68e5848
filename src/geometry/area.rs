//! Area and centroid: the polygon through the breaks, plus the sliver between each piece and its chord.

use super::hodograph::Hodograph;
use crate::check;
use crate::curve::Curve;
use crate::error::{Result, ensure};
use crate::math::float::{EPSILON, Sum, unit};
use crate::math::quadrature::{self, LOBATTO_12, LOBATTO_DEGREE};
use crate::math::vector::norm;

/// Measured from the curve's first point, in `unit`.
pub(crate) struct Moments<'a> {
    curve: &'a Curve,
    unit: f64,
    area: f64,
    moments: [f64; 2],
    /// The area that the rounding of the coordinates alone could make.
    noise: f64,
}

impl Curve {
    /// The area inside a plane curve; anticlockwise is positive. An open curve is closed by a straight line.
    pub fn area(&self) -> Result<f64> {
        Moments::new(self)?.area()
    }

    /// The centroid of the [`area`](Self::area), which must not be zero to rounding.
    pub fn centroid(&self) -> Result<[f64; 2]> {
        Moments::new(self)?.centroid()
    }

    pub(crate) fn moments(&self) -> Result<Moments<'_>> {
        Moments::new(self)
    }
}

impl<'a> Moments<'a> {
    fn new(curve: &'a Curve) -> Result<Self> {
        ensure!(
            curve.dim() == 2,
            Unsupported,
            "area is for plane curves, and this one has dim = {}",
            curve.dim()
        );
        let (size, first) = (curve.size()?, curve.point_at_break(0));
        let unit = unit(size.extent);
        let joint = |index: usize| [0, 1].map(|k| (curve.point_at_break(index)[k] - first[k]) / unit);
        let (mut hodograph, mut sums, mut perimeter) = (Hodograph::new(curve)?, [Sum::default(); 3], 0.0);
        for index in 0..curve.piece_count() {
            let (a, b) = (joint(index), joint(index + 1));
            let triangle = 0.5 * (a[0] * (b[1] - a[1]) - a[1] * (b[0] - a[0]));
            let [area, x, y, ..] = sliver(hodograph.load(index))?;
            let ratio = hodograph.piece.unit / unit;
            let area = area * ratio * ratio;
            sums[0].add(triangle + area);
            for (k, moment) in [x, y].into_iter().enumerate() {
                sums[k + 1].add(triangle * (a[k] + b[k]) / 3.0 + area * a[k] + moment * ratio.powi(3));
            }
            perimeter += ratio;
        }
        let noise = 8.0 * EPSILON * perimeter * (size.magnitude / unit).max(2.0);
        Ok(Self { curve, unit, area: sums[0].get(), moments: [sums[1].get(), sums[2].get()], noise })
    }

    pub fn area(&self) -> Result<f64> {
        let area = self.area * self.unit * self.unit;
        if area.is_normal() || (area.is_finite() && self.area.abs() <= self.noise) {
            Ok(area)
        } else {
            Err(check::out_of_range("the area"))
        }
    }

    pub fn centroid(&self) -> Result<[f64; 2]> {
        ensure!(
            self.area.abs() > self.noise,
            Unsupported,
            "the area is zero to rounding, so it has no centroid"
        );
        let [x, y] =
            [0, 1].map(|k| self.curve.point_at_break(0)[k] + self.moments[k] / self.area * self.unit);
        Ok([check::in_range("the centroid", x)?, check::in_range("the centroid", y)?])
    }
}

/// The area between a piece and its chord, and its moments, in the piece's frame.
fn sliver(hodograph: &Hodograph<'_>) -> Result<[f64; 5]> {
    let piece = &hodograph.piece;
    let mut integrand = |u: f64, v: f64| {
        let (mut point, mut velocity) = ([0.0; 2], [0.0; 2]);
        piece.point(u, v, &mut point);
        hodograph.rows.value(u, v, &mut velocity);
        let scale = piece.denominator(u, v).powi(-2);
        let swept = (point[0] * velocity[1] - point[1] * velocity[0]) * scale;
        // A quick move along a ray sweeps almost nothing, so the speed is there to lead the subdivision to it.
        let speed = norm(&velocity) * scale;
        [0.5 * swept, point[0] * swept / 3.0, point[1] * swept / 3.0, speed, hodograph.noise(u, v) * scale]
    };
    if !piece.is_rational() && 3 * piece.curve.degree() - 1 <= LOBATTO_DEGREE {
        Ok(LOBATTO_12.apply(0.0, 1.0, &mut integrand))
    } else {
        quadrature::integrate(integrand)
    }
}
