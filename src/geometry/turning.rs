//! Average curvature: the angle through which the tangent turns, over the length.

use fearless_simd::{Level, Simd, dispatch, prelude::*};

use super::hodograph::Hodograph;
use crate::curve::{Cubics, Curve, Pieces};
use crate::error::Result;
use crate::math::bernstein::{self, MAX_ROOT_LEN, value, value_and_slope};
use crate::math::dim::Fixed;
use crate::math::float::{EPSILON, Sum};
use crate::math::nearest::Nearest;
use crate::math::quadratic::{self, Quadratic};
use crate::math::quadrature;
use crate::math::vector::{cross, dot, norm};
use crate::{check, memory};

/// A cubic this slow somewhere, in its own unit, may be at rest there, and is left to the general method.
const SLOW: f64 = 1e-3;
/// A cell that holds an inflection is taken once it has this fraction of its piece's turn.
const NEGLIGIBLE: f64 = 1e-13;

impl Curve {
    /// ∫|κ| ds over the length; 0 for a curve of no length. Corners and cusps add nothing.
    pub fn average_curvature(&self) -> Result<f64> {
        let length = self.length()?;
        if length == 0.0 || self.dim() == 1 {
            return Ok(0.0);
        }
        let general = &mut Turning::new(self)?;
        let angle = match (self.pieces(), self.dim()) {
            (Pieces::Cubics(cubics), 2) => {
                dispatch!(Level::new(), simd => of_cubics::<_, 2, 1>(simd, cubics, general))
            }
            (Pieces::Cubics(cubics), 3) => {
                dispatch!(Level::new(), simd => of_cubics::<_, 3, 3>(simd, cubics, general))
            }
            _ => (0..self.piece_count()).try_fold(Sum::default(), |mut angle, piece| {
                angle.add(general.of_piece(piece)?);
                Ok(angle)
            }),
        };
        check::in_range("the average curvature", angle?.get() / length)
    }
}

/// The integrand is ‖v × v′‖/‖v‖², and for a cubic both vectors are quadratics. The product has `C` coordinates.
#[inline(always)]
fn of_cubics<S: Simd, const D: usize, const C: usize>(
    simd: S,
    cubics: &Cubics,
    general: &mut Turning<'_>,
) -> Result<Sum> {
    let breaks = general.hodograph.piece.curve.break_table();
    let (mut velocity, mut product) = (Quadratic::new(Fixed::<D>)?, Quadratic::new(Fixed::<C>)?);
    let mut total = Sum::default();
    for piece in 0..breaks.piece_count() {
        cubics.velocity(Fixed::<D>, piece, breaks.width(piece), &mut velocity);
        product.set(
            #[inline(always)]
            |k| {
                let (x, y) = (velocity.coordinate(k), velocity.coordinate((k + 1) % D));
                (x.0 * y.1 - x.1 * y.0, 2.0 * (x.0 * y.2 - x.2 * y.0), x.1 * y.2 - x.2 * y.1)
            },
        );
        let mut angle = 0.0;
        let walk = quadratic::cells(
            #[inline(always)]
            |start, width| {
                velocity.cell_bits(simd, start, width, 0.0)
                    & product.cell_bits(simd, start, width, NEGLIGIBLE)
            },
            #[inline(always)]
            |start, width| {
                let rate = quadratic::mean(
                    simd,
                    start,
                    width,
                    #[inline(always)]
                    |u| product.squares(simd, u).sqrt() / velocity.squares(simd, u),
                );
                angle += rate * width;
                if velocity.square(start) > SLOW * SLOW { Ok(()) } else { Err(()) }
            },
        );
        total.add(if walk.is_ok() { angle * product.unit } else { general.of_piece(piece)? });
    }
    Ok(total)
}

/// The turn of any piece.
struct Turning<'a> {
    hodograph: Hodograph<'a>,
    nearest: Nearest,
    slow_places: Vec<f64>,
    /// The velocity at the end of the last part.
    joint: Vec<f64>,
    velocity: Vec<f64>,
    change: Vec<f64>,
}

impl<'a> Turning<'a> {
    fn new(curve: &'a Curve) -> Result<Self> {
        let vector = || memory::zeros(curve.dim());
        Ok(Self {
            hodograph: Hodograph::new(curve)?,
            nearest: Nearest::new(),
            slow_places: Vec::new(),
            joint: vector()?,
            velocity: vector()?,
            change: vector()?,
        })
    }

    fn of_piece(&mut self, piece: usize) -> Result<f64> {
        // Nearly all of a sharp turn lies round a minimum of the speed; at the end of a part it is resolved.
        self.slow_places.clear();
        if !self.hodograph.load(piece).keeps_going() {
            self.hodograph.slow_places(&mut self.nearest, &mut self.slow_places)?;
        }
        let (mut start, mut angle) = (0.0, 0.0);
        for i in 0..=self.slow_places.len() {
            let end = self.slow_places.get(i).copied().unwrap_or(1.0);
            angle += self.of_part(std::mem::replace(&mut start, end), end)?;
        }
        Ok(angle)
    }

    /// The angle through which the tangent turns, either way, on a part with no rest inside it.
    fn of_part(&mut self, start: f64, end: f64) -> Result<f64> {
        let hodograph = &mut self.hodograph;
        hodograph.part.set_part(&hodograph.rows, start, end);
        let (d, n) = (hodograph.dim(), hodograph.part.len() - 1);
        // In a hairpin the velocity is so small that rounding turns it, so both parts take the very same one.
        for (row, joint) in hodograph.part.rows_mut().zip(&mut self.joint) {
            row[0] = if start > 0.0 { *joint } else { row[0] };
            *joint = row[n];
        }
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
