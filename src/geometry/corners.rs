//! Where a curve's direction jumps: corners at breaks, and cusps anywhere.

use super::hodograph::{Hodograph, Side};
use crate::curve::{Curve, Place};
use crate::error::Result;
use crate::math::nearest::Nearest;
use crate::math::vector::distance;
use crate::memory;

/// Smaller kinks are what a file with eight or nine decimals makes of a smooth joint.
const SMALLEST_KINK: f64 = 1e-6;

/// The corners and cusps inside the domain, in order.
pub(crate) fn corners(curve: &Curve) -> Result<Vec<Place>> {
    let (mut hodograph, mut nearest) = (Hodograph::new(curve)?, Nearest::new());
    let (mut before, mut after) = (memory::zeros(curve.dim())?, memory::zeros(curve.dim())?);
    let (mut corners, mut places, mut arrival) = (Vec::new(), Vec::new(), None);
    for piece in 0..curve.piece_count() {
        let hodograph = hodograph.load(piece);
        // A piece that never moves has no say.
        let Some((blur, at_rest)) = hodograph.direction(0.0, Side::After, &mut after) else {
            arrival = arrival.map(|(blur, _)| (blur, true));
            continue;
        };
        if let Some((earlier_blur, was_at_rest)) = arrival {
            let is_known_smooth = !at_rest && !was_at_rest && curve.smoothness().at(piece) > 0;
            if !is_known_smooth && distance(&before, &after) > SMALLEST_KINK + blur + earlier_blur {
                memory::push(&mut corners, Place { piece, u: 0.0 })?;
            }
        }
        if !hodograph.keeps_going() {
            hodograph.slow_places(&mut nearest, &mut places)?;
            for &u in &places {
                // Inside a piece the direction either goes on or reverses.
                let sides = [
                    hodograph.direction(u, Side::Before, &mut before),
                    hodograph.direction(u, Side::After, &mut after),
                ];
                if sides.iter().all(Option::is_some) && distance(&before, &after) > 1.0 {
                    memory::push(&mut corners, Place { piece, u })?;
                }
            }
        }
        arrival = hodograph.direction(1.0, Side::Before, &mut before);
    }
    Ok(corners)
}
