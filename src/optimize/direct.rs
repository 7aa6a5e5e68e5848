//! Chains whose best steps are known without iterating: one piece, a straight line, and three points.

use super::Outcome;
use super::chain::Chain;
use crate::math::dim::Dim;
use crate::math::roots;
use crate::math::vector::{distance, to_segment};

/// `None` if the chain needs a method.
pub(super) fn solve<D: Dim>(chain: &mut Chain<'_, D>) -> Option<Outcome> {
    if chain.pieces() == 1 {
        return Some(Outcome::Settled);
    }
    if chain.has_pins() || chain.run.periodic {
        return None;
    }
    if is_straight(chain) {
        // On chords a line has no energy, and the Hessian is singular.
        for piece in 0..chain.pieces() {
            let (node, next) = chain.pair(piece);
            chain.trial[piece] = distance(&node[..chain.dim.get()], next);
        }
    } else if chain.pieces() == 2 {
        let ratio = three_point_ratio(chain);
        chain.trial.copy_from_slice(&[ratio, 1.0]);
    } else {
        return None;
    }
    let moved = chain.energy > chain.negligible && chain.accept_below(chain.energy);
    Some(if moved { Outcome::Arrived } else { Outcome::Settled })
}

/// Whether the points lie in order on a line, to the rounding of their coordinates.
fn is_straight<D: Dim>(chain: &Chain<'_, D>) -> bool {
    let d = chain.dim.get();
    let (first, last) = (chain.pair(0).0, chain.pair(chain.pieces() - 1).1);
    let limit = d as f64 * (4.0 * chain.rounding).powi(2);
    (0..chain.pieces()).all(|piece| {
        let (node, next) = chain.pair(piece);
        let advance: f64 = (0..d).map(|k| (next[k] - node[k]) * (last[k] - first[k])).sum();
        advance > 0.0 && to_segment((0..d).map(|k| (next[k] - first[k], last[k] - first[k]))).1 <= limit
    })
}

/// The best h₀/h₁. With ρ = x/(1 − x), the cubic of Kozera and Noakes is ‖b‖²ρ³ + ⟨a, b⟩(ρ² − ρ) − ‖a‖², which
/// has one positive root. In this variable a knot near either end keeps its digits.
fn three_point_ratio<D: Dim>(chain: &Chain<'_, D>) -> f64 {
    let ((first, middle), last) = (chain.pair(0), chain.pair(1).1);
    let (mut aa, mut ab, mut bb) = (0.0, 0.0, 0.0);
    for k in 0..chain.dim.get() {
        let (a, b) = (first[k] - middle[k], last[k] - middle[k]);
        (aa, ab, bb) = (aa + a * a, ab + a * b, bb + b * b);
    }
    // The root lies between the ratio of the chords and 1, and centripetal knots are a good guess.
    let chords = (aa / bb).sqrt();
    roots::rising(0.5 * chords.min(1.0), 2.0 * chords.max(1.0), chords.sqrt(), |x| {
        (((bb * x + ab) * x - ab) * x - aa, (3.0 * bb * x + 2.0 * ab) * x - ab)
    })
}
