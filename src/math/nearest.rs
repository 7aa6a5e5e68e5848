//! Where a polynomial or rational Bézier curve comes nearest to the origin.

use super::bernstein::{self, MAX_ROOT_LEN, add_product, derivative, unscale};
use super::bezier::{Halving, Verdict};
use super::dim::unrolled_for;
use super::float::EPSILON;
use super::vector::{largest, range};
use crate::error::Result;

/// The memory of the search.
pub(crate) struct Nearest {
    halving: Halving,
    room: [[f64; MAX_ROOT_LEN]; 4],
}

impl Nearest {
    pub fn new() -> Self {
        Self { halving: Halving::default(), room: [[0.0; MAX_ROOT_LEN]; 4] }
    }

    /// Visits, in order, every inner local minimum of ‖f/g‖, and perhaps a few more places. `rows` holds the
    /// coordinates of f and then, if `rational`, g.
    ///
    /// It halves the curve itself and forms the derivative of the distance anew on each part. Halving that
    /// derivative instead would lose most digits at its multiple roots, which is where cusps are.
    #[inline]
    pub fn minima(&mut self, rows: &[f64], len: usize, rational: bool, visit: impl FnMut(f64)) -> Result<()> {
        if len < 2 {
            return Ok(());
        }
        unrolled_for::<4, _>(
            len,
            #[inline(always)]
            |len| self.search(rows, len, rational, visit),
        )
    }

    #[inline(always)]
    fn search(&mut self, rows: &[f64], len: usize, rational: bool, mut visit: impl FnMut(f64)) -> Result<()> {
        let (room, mut may_have_fallen) = (&mut self.room, false);
        self.halving.search(
            rows,
            len,
            #[inline(always)]
            |rows, part| {
                let (f, g) = rows.split_at(rows.len() - if rational { len } else { 0 });
                let slope = distance_slope(f, g, len, room);
                let (variations, first_sign) = (bernstein::variations(slope), bernstein::first_sign(slope));
                let is_unclear = variations > 1;
                if is_unclear && !part.is_smallest() && !is_level(slope, f, g, len) {
                    return Verdict::Halve;
                }
                if part.start > 0.0 && (is_unclear || (may_have_fallen && first_sign >= 0.0)) {
                    visit(part.start);
                }
                if variations == 1 && first_sign < 0.0 {
                    visit(part.start + part.width * bernstein::only_root(slope));
                }
                may_have_fallen =
                    is_unclear || if variations == 1 { first_sign > 0.0 } else { first_sign <= 0.0 };
                Verdict::Done
            },
        )
    }
}

/// ⟨f, f′⟩ g − ⟨f, f⟩ g′, which has the sign of the distance's derivative. An empty g stands for 1.
#[inline(always)]
fn distance_slope<'a>(f: &[f64], g: &[f64], len: usize, room: &'a mut [[f64; MAX_ROOT_LEN]; 4]) -> &'a [f64] {
    let [along, square, slope, spare] = room;
    let along = &mut along[..2 * len - 2];
    along.fill(0.0);
    for row in f.chunks_exact(len) {
        add_product(along, 1.0, row, derivative(row, spare));
    }
    unscale(along);
    if g.is_empty() {
        return along;
    }
    let (square, slope) = (&mut square[..2 * len - 1], &mut slope[..3 * len - 3]);
    square.fill(0.0);
    slope.fill(0.0);
    for row in f.chunks_exact(len) {
        add_product(square, 1.0, row, row);
    }
    unscale(square);
    add_product(slope, 1.0, along, g);
    add_product(slope, -1.0, square, derivative(g, spare));
    unscale(slope);
    slope
}

/// Whether the distance is constant to rounding, as from the centre of a circle.
fn is_level(slope: &[f64], f: &[f64], g: &[f64], len: usize) -> bool {
    let (lightest, heaviest) = if g.is_empty() { (1.0, 1.0) } else { range(g) };
    let noise = 4.0 * EPSILON * (len + f.len()) as f64 * largest(f).powi(2) * heaviest;
    // Under uneven weights the light end's real slope would hide below the heavy end's noise.
    heaviest <= 2.0 * lightest && largest(slope) <= noise
}
