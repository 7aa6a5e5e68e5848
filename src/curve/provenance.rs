//! What a curve remembers of how it was made, because rounded coefficients could not tell it afterwards.

use crate::error::Result;
use crate::memory;

/// A B-spline curve, with weights if it is rational.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nurbs {
    /// The number of coordinates of a control point.
    pub dim: usize,
    /// The degree.
    pub degree: usize,
    /// Plain coordinates, not multiplied by the weights.
    pub control_points: Vec<f64>,
    /// One for each control point; `None` for a polynomial curve.
    pub weights: Option<Vec<f64>>,
    /// As many as the control points, plus the degree, plus 1.
    pub knots: Vec<f64>,
}

pub(crate) enum Source {
    Points(PointBreaks),
    /// Control points of high degree cannot be found again from pieces without losing every digit.
    Nurbs(Box<Nurbs>),
    Pieces,
}

/// The break at which each input point of a fit lies.
pub(crate) struct PointBreaks {
    pub count: usize,
    pub last_break: usize,
    /// Empty as long as point `i` lies at break `i`.
    pub merged: Vec<u32>,
}

impl PointBreaks {
    pub fn break_of(&self, point: usize) -> usize {
        self.merged.get(point).map_or(point, |&index| index as usize).min(self.last_break)
    }
}

/// How many derivatives are known to be continuous at each inner break.
pub(crate) struct Smoothness {
    usual: u8,
    /// In order of the break.
    exceptions: Vec<(u32, u8)>,
}

impl Smoothness {
    pub fn everywhere(order: usize) -> Self {
        Self { usual: order as u8, exceptions: Vec::new() }
    }

    /// Breaks are set in rising order, or [`Self::rotate`] follows.
    pub fn set(&mut self, index: usize, order: usize) -> Result<()> {
        if order == usize::from(self.usual) {
            return Ok(());
        }
        memory::push(&mut self.exceptions, (index as u32, order as u8))
    }

    /// Moves each break `shift` places on, round a loop of `pieces`.
    pub fn rotate(&mut self, shift: usize, pieces: usize) {
        self.exceptions
            .iter_mut()
            .for_each(|(index, _)| *index = ((*index as usize + shift) % pieces) as u32);
        self.exceptions.sort_unstable();
    }

    pub fn at(&self, index: usize) -> usize {
        let found = self.exceptions.binary_search_by_key(&(index as u32), |entry| entry.0);
        usize::from(found.map_or(self.usual, |i| self.exceptions[i].1))
    }

    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self { usual: self.usual, exceptions: memory::copy(&self.exceptions)? })
    }
}
