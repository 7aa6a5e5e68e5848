//! The tight bounding box.

use super::hodograph::Hodograph;
use crate::curve::{Curve, Piece};
use crate::error::Result;
use crate::math::bernstein::{self, MAX_ROOT_LEN};
use crate::math::vector::range;
use crate::memory;

impl Curve {
    /// The least and the greatest value of each coordinate on the curve.
    pub fn bounds(&self) -> Result<(Vec<f64>, Vec<f64>)> {
        let (mut min, mut max) =
            (memory::copy(self.point_at_break(0))?, memory::copy(self.point_at_break(0))?);
        for index in 1..=self.piece_count() {
            for (k, &x) in self.point_at_break(index).iter().enumerate() {
                (min[k], max[k]) = (min[k].min(x), max[k].max(x));
            }
        }
        let (mut piece, mut hodograph) = (Piece::new(self)?, Hodograph::new(self)?);
        let mut slope = [0.0; MAX_ROOT_LEN];
        for index in 0..self.piece_count() {
            let piece = piece.load(index);
            for (k, origin) in piece.origin.iter().enumerate() {
                let (least, most) = range(piece.points.row(k));
                if origin + least * piece.unit >= min[k] && origin + most * piece.unit <= max[k] {
                    continue;
                }
                let row = hodograph.load(index).rows.row(k);
                let slope = &mut slope[..row.len()];
                slope.copy_from_slice(row);
                bernstein::sign_changes(slope, &mut |u| {
                    let x = origin + piece.coordinate(k, u, 1.0 - u) * piece.unit;
                    (min[k], max[k]) = (min[k].min(x), max[k].max(x));
                });
            }
        }
        Ok((min, max))
    }
}
