//! A rough arc length, so that samples and steps follow a curve's shape and not its parameterisation.

use std::cell::Cell;

use crate::curve::{Curve, Piece, Place};
use crate::error::Result;
use crate::math::bernstein::MAX_DEPTH;
use crate::math::float::lerp;
use crate::math::vector::distance;
use crate::{check, memory};

/// A cell is halved until its halves differ in length by no more than this factor.
const EVENNESS: f64 = 1.3;

/// A station is first looked for among this many on either side of the last one used.
const NEAR: usize = 7;

pub(super) struct Guide {
    /// Parameters, with the length of a polyline up to each.
    stations: Vec<(f64, f64)>,
    last_used: Cell<usize>,
}

impl Guide {
    /// Cells shorter than `resolution` are not halved.
    pub fn new(curve: &Curve, resolution: f64) -> Result<Self> {
        let (d, mut piece) = (curve.dim(), Piece::new(curve)?);
        let (mut stations, mut length) = (vec![(curve.domain().0, 0.0)], 0.0);
        let (mut start, mut middle, mut end) = (memory::zeros(d)?, memory::zeros(d)?, memory::zeros(d)?);
        // No wiggle of the piece can hide between this many points.
        let widest = (curve.degree().next_power_of_two() as f64).recip();
        let mut waiting = Vec::with_capacity(MAX_DEPTH + 1);
        for index in 0..curve.piece_count() {
            let piece = piece.load(index);
            let mut a = 0.0;
            start.fill(0.0);
            waiting.push(1.0);
            while let Some(&b) = waiting.last() {
                let u = 0.5 * (a + b);
                if b - a > widest {
                    waiting.push(u);
                    continue;
                }
                piece.point(u, 1.0 - u, &mut middle);
                piece.point(b, 1.0 - b, &mut end);
                let halves =
                    [distance(&start, &middle), distance(&middle, &end)].map(|half| half * piece.unit);
                let (shorter, longer) = (halves[0].min(halves[1]), halves[0].max(halves[1]));
                if longer > EVENNESS * shorter
                    && longer > resolution
                    && b - a > 0.5_f64.powi(MAX_DEPTH as i32)
                {
                    waiting.push(u);
                    continue;
                }
                for (u, half) in [u, b].into_iter().zip(halves) {
                    length += half;
                    memory::push(
                        &mut stations,
                        (curve.break_table().param(Place { piece: index, u }), length),
                    )?;
                }
                std::mem::swap(&mut start, &mut end);
                a = b;
                waiting.pop();
            }
        }
        check::in_range("the length", length)?;
        Ok(Self { stations, last_used: Cell::new(0) })
    }

    pub fn total(&self) -> f64 {
        self.stations[self.stations.len() - 1].1
    }

    pub fn length_at(&self, t: f64) -> f64 {
        self.interpolate(t, |(t, length)| (t, length))
    }

    pub fn param_at(&self, length: f64) -> f64 {
        self.interpolate(length, |(t, length)| (length, t))
    }

    #[inline]
    fn interpolate(&self, x: f64, pair: impl Fn((f64, f64)) -> (f64, f64)) -> f64 {
        let is_passed = |station: &(f64, f64)| pair(*station).0 <= x;
        let first = self.last_used.get().saturating_sub(NEAR);
        let after = match self.stations.get(first..=first + 2 * NEAR) {
            Some(near @ [low, .., high]) if is_passed(low) && !is_passed(high) => {
                first + near.partition_point(is_passed)
            }
            _ => self.stations.partition_point(is_passed).clamp(1, self.stations.len() - 1),
        };
        self.last_used.set(after);
        let (low, high) = (pair(self.stations[after - 1]), pair(self.stations[after]));
        if x >= high.0 { high.1 } else { lerp(low.1, high.1, (x - low.0) / (high.0 - low.0)) }
    }
}
