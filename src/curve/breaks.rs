//! The breaks of a curve, and finding the piece that a parameter lies in.

use super::lazy::Lazy;
use crate::error::Result;
use crate::math::float::{larger, lerp, smaller};
use crate::memory;

/// With two buckets a piece, two comparisons settle nearly every lookup.
const BUCKETS_PER_PIECE: usize = 2;

pub(crate) struct Breaks {
    /// The breaks, and then infinity, which stops a search.
    values: Vec<f64>,
    /// For each equal part of the domain, the last break before it.
    buckets: Lazy<(f64, Vec<u32>)>,
}

/// A place on a curve. It keeps digits that a parameter far from zero has no room for.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Place {
    pub piece: usize,
    /// From 0 to 1 along the piece.
    pub u: f64,
}

impl Breaks {
    /// `values` increase, and have capacity for one more.
    pub fn new(mut values: Vec<f64>) -> Result<Self> {
        memory::push(&mut values, f64::INFINITY)?;
        Ok(Self { values, buckets: Lazy::default() })
    }

    pub fn copy_of(values: &[f64]) -> Result<Self> {
        let mut copy = memory::with_capacity(values.len() + 1)?;
        copy.extend_from_slice(values);
        Self::new(copy)
    }

    #[inline(always)]
    pub fn values(&self) -> &[f64] {
        &self.values[..self.values.len() - 1]
    }

    #[inline(always)]
    pub fn piece_count(&self) -> usize {
        self.values.len() - 2
    }

    #[inline(always)]
    pub fn domain(&self) -> (f64, f64) {
        (self.values[0], self.values[self.piece_count()])
    }

    #[inline(always)]
    pub fn width(&self, piece: usize) -> f64 {
        self.values[piece + 1] - self.values[piece]
    }

    #[inline(always)]
    pub fn param(&self, place: Place) -> f64 {
        lerp(self.values[place.piece], self.values[place.piece + 1], place.u)
    }

    /// The fractions of `piece` that lie before and after `t`.
    #[inline(always)]
    pub fn fractions(&self, piece: usize, t: f64) -> (f64, f64) {
        let (start, end) = (self.values[piece], self.values[piece + 1]);
        ((t - start) / (end - start), (end - t) / (end - start))
    }

    #[inline(always)]
    pub fn finder(&self) -> Result<Finder<'_>> {
        let (scale, buckets) = self.buckets.get(|| self.fill_buckets())?;
        Ok(Finder { breaks: &self.values, buckets, grid: self.grid(*scale) })
    }

    #[inline(always)]
    fn grid(&self, scale: f64) -> Grid {
        Grid { start: self.values[0], scale, last: (BUCKETS_PER_PIECE * self.piece_count()) as f64 }
    }

    fn fill_buckets(&self) -> Result<(f64, Vec<u32>)> {
        let count = BUCKETS_PER_PIECE * self.piece_count();
        let (start, end) = self.domain();
        let grid = self.grid(count as f64 / (end - start));
        let mut buckets = memory::filled(0_u32, count + 2)?;
        for (index, &t) in self.values().iter().enumerate() {
            buckets[grid.bucket(t) + 1] = index as u32;
        }
        let mut last = 0;
        for entry in &mut buckets {
            last = last.max(*entry);
            *entry = last;
        }
        Ok((grid.scale, buckets))
    }
}

#[derive(Clone, Copy)]
struct Grid {
    start: f64,
    scale: f64,
    last: f64,
}

impl Grid {
    /// Never falls as `t` rises, so rounding cannot put a parameter in a bucket before its piece's.
    #[inline(always)]
    fn bucket(self, t: f64) -> usize {
        // Adding 2⁵² leaves the nearest integer in the low bits, which is quicker than a checked cast.
        const SHIFT: f64 = (1_u64 << 52) as f64;
        (smaller(self.last, larger(0.0, (t - self.start) * self.scale)) + SHIFT).to_bits() as u32 as usize
    }
}

/// Finds pieces in O(1) on average, and in O(log n) however uneven the breaks are.
#[derive(Clone, Copy)]
pub(crate) struct Finder<'a> {
    pub breaks: &'a [f64],
    pub buckets: &'a [u32],
    grid: Grid,
}

impl Finder<'_> {
    #[inline(always)]
    pub fn bucket(&self, t: f64) -> usize {
        self.grid.bucket(t)
    }

    /// The last break at or before `t`, which is finite; the first if there is none.
    #[inline(always)]
    pub fn find(&self, t: f64) -> usize {
        self.find_from(self.buckets[self.bucket(t)] as usize, t)
    }

    /// As [`Self::find`], given a break at or before the answer.
    #[inline(always)]
    pub fn find_from(&self, mut index: usize, t: f64) -> usize {
        index += usize::from(t >= self.breaks[index + 1]);
        index += usize::from(t >= self.breaks[index + 1]);
        if t >= self.breaks[index + 1] { self.bisect(index, t) } else { index }
    }

    /// As [`Self::find`], trying `guess` and its successor first, where sorted parameters lie.
    #[inline(always)]
    pub fn find_near(&self, guess: usize, t: f64) -> usize {
        match self.breaks[guess..] {
            [start, middle, end, ..] if t >= start && t < end => guess + usize::from(t >= middle),
            _ => self.find(t),
        }
    }

    #[inline(never)]
    fn bisect(&self, first: usize, t: f64) -> usize {
        let last = self.buckets[self.bucket(t) + 1] as usize;
        first + self.breaks[first + 1..=last].partition_point(|&start| start <= t)
    }
}
