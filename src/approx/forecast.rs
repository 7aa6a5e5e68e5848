//! Tells a job that needs far too many pieces from a sample of it: windows spread over the source are converted.

use super::grow::Grower;
use crate::curve::Place;
use crate::error::{ErrorKind, Result};

const WINDOWS: usize = 128;
/// A window is so wide that a job just at the limit has this many pieces in it, on average.
const AT_LIMIT: usize = 8;
/// Counting stops here, so that one window on a cusp cannot outweigh the others.
const MOST: usize = 24;
/// Random windows on a job within the limit average this many with a chance under 1e-5, however uneven the job is.
const TOO_MANY: usize = 13;

/// A fraction that looks random, by SplitMix64. Any regular sequence falls in step with some repeating source.
fn scattered(i: usize) -> f64 {
    let mut bits = (i as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    (bits >> 11) as f64 / (1_u64 << 53) as f64
}

/// `stops` are the ends of the smooth runs. The pieces that `grower` makes afterwards are not affected.
pub(super) fn far_exceeds(grower: &mut Grower<'_>, stops: &[f64], limit: usize) -> Result<bool> {
    let (curve, step, spans) = (grower.curve, grower.step, grower.curve.piece_count());
    let param = |fraction: f64| {
        let at = fraction.min(1.0) * spans as f64;
        let piece = (at as usize).min(spans - 1);
        curve.break_table().param(Place { piece, u: at - piece as f64 })
    };
    let mut total = 0;
    for i in 0..WINDOWS {
        let from = (i as f64 + scattered(i)) / WINDOWS as f64;
        let window = (param(from), param(from + AT_LIMIT as f64 / limit as f64));
        let mut count = pieces_in(grower, stops, window, false)?;
        if count > 0 && grower.has_conics() {
            count = count.min(pieces_in(grower, stops, window, true)?);
        }
        total += count;
    }
    grower.step = step;
    Ok(total > TOO_MANY * WINDOWS)
}

/// Counts the pieces that lie wholly in a window, which errs low.
fn pieces_in(
    grower: &mut Grower<'_>,
    stops: &[f64],
    (mut start, end): (f64, f64),
    by_floater: bool,
) -> Result<usize> {
    let (curve, mut count) = (grower.curve, 0);
    while count < MOST && start < end {
        let (mut stop, span) =
            (stops[stops.partition_point(|&stop| stop <= start)], curve.place(start, 0)?.0.piece);
        if by_floater {
            stop = stop.min(curve.breaks()[span + 1]);
        }
        start = match grower.grow(start, stop, by_floater.then_some(span)) {
            Ok(grown) => grown.end,
            // The job itself may never start a piece here.
            Err(error) if error.kind() == ErrorKind::Tolerance => break,
            Err(error) => return Err(error),
        };
        count += usize::from(start < end);
    }
    Ok(count)
}
