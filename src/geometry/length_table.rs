//! The length of a curve up to each of its cells, and the way from a place to a length and back.

use super::speed::{SHORT, Speed, with_speed};
use crate::curve::{Curve, Place};
use crate::error::Result;
use crate::math::float::{Sum, larger, smaller};
use crate::math::roots;
use crate::{check, memory};

pub(super) struct LengthTable {
    /// In order, and then the end of the curve as the start of one more piece.
    cells: Vec<Cell>,
    /// Where each piece's cells begin.
    first_cells: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Cell {
    start: Place,
    before: f64,
}

impl LengthTable {
    pub fn new(curve: &Curve) -> Result<Self> {
        let table = with_speed!(curve, speed => Self::measure(speed, curve.piece_count()))?;
        check::in_range("the length", table.total())?;
        Ok(table)
    }

    #[inline(always)]
    fn measure(speed: &mut impl Speed, pieces: usize) -> Result<Self> {
        let mut cells = memory::with_capacity(3 * pieces + 16)?;
        let mut first_cells = memory::with_capacity(pieces + 1)?;
        for piece in 0..pieces {
            first_cells.push(cells.len());
            speed.load(piece);
            speed.cells(
                #[inline(always)]
                |u, length| memory::push(&mut cells, Cell { start: Place { piece, u }, before: length }),
            )?;
        }
        first_cells.push(cells.len());
        memory::push(&mut cells, Cell { start: Place { piece: pieces, u: 0.0 }, before: 0.0 })?;
        // Until here each cell holds its own length, so that no quadrature waits for the last.
        let mut sum = Sum::default();
        for cell in &mut cells {
            let length = std::mem::replace(&mut cell.before, sum.get());
            sum.add(length);
        }
        Ok(Self { cells, first_cells })
    }

    pub fn total(&self) -> f64 {
        self.cells[self.cells.len() - 1].before
    }

    /// The last cell that starts within `length`, looked for near `hint` first.
    #[inline(always)]
    fn find(&self, hint: usize, length: f64) -> usize {
        const NEAR: usize = 8;
        let is_reached = |cell: &Cell| cell.before <= length;
        match self.cells.get(hint..=hint + NEAR) {
            Some(near) if is_reached(&near[0]) && !is_reached(&near[NEAR]) => {
                hint + near[1..NEAR].iter().map(|cell| usize::from(is_reached(cell))).sum::<usize>()
            }
            _ => self.cells.partition_point(is_reached).clamp(1, self.cells.len() - 1) - 1,
        }
    }

    #[inline(always)]
    pub fn length_at(&self, speed: &mut impl Speed, place: Place) -> f64 {
        let (first, end) = (self.first_cells[place.piece], self.first_cells[place.piece + 1]);
        let index = first + self.cells[first + 1..end].partition_point(|cell| cell.start.u <= place.u);
        let (cell, next) = (self.cells[index], self.cells[index + 1]);
        if place.u == 1.0 {
            return next.before;
        }
        speed.load(place.piece);
        smaller(next.before, cell.before + speed.length(cell.start.u, place.u))
    }

    /// `hint` speeds up sorted queries, and has no effect on the result.
    #[inline(always)]
    pub fn place_at(&self, speed: &mut impl Speed, length: f64, hint: &mut usize) -> Place {
        if length <= 0.0 {
            return Place { piece: 0, u: 0.0 };
        }
        *hint = self.find(*hint, length);
        let (cell, next) = (self.cells[*hint], self.cells[*hint + 1]);
        let (piece, a) = (cell.start.piece, cell.start.u);
        let b = if next.start.piece == piece { next.start.u } else { 1.0 };
        if length >= next.before || length == cell.before {
            return Place { piece, u: if length >= next.before { b } else { a } };
        }
        speed.load(piece);
        // The cubic that inverts the length at both ends of the cell, in value and slope.
        let (target, whole) = (length - cell.before, next.before - cell.before);
        let excess = |u: f64| smaller(3.0, whole / ((b - a) * speed.at(u))) - 1.0;
        let x = target / whole;
        let guess = a + (b - a) * (x + x * (1.0 - x) * (excess(a) * (1.0 - x) - excess(b) * x));
        let (mut known, mut reached) = (a, 0.0);
        let u = roots::rising(
            a,
            b,
            larger(a, guess),
            #[inline(always)]
            |u| {
                let is_near = (u - known).abs() <= SHORT * (b - a);
                reached = if is_near { reached + speed.short_length(known, u) } else { speed.length(a, u) };
                known = u;
                (reached - target, speed.at(u))
            },
        );
        Place { piece, u }
    }
}
