//! The best exponent: the one whose curve has the least J·T³, a measure that rescaling the knots does not change.

use super::options::{FitOptions, Knots};
use crate::error::Result;
use crate::math::dim::Dim;
use crate::math::minimize;
use crate::math::vector::Size;

/// The measure can have more than one minimum, so a scan comes before the search.
const SCAN_STEPS: usize = 10;
/// Near a minimum, doubles cannot tell closer exponents apart.
const TOLERANCE: f64 = 2e-8;

/// The same options, with the best exponent in place of the request for it.
#[inline]
pub(crate) fn settle<'a, D: Dim>(dim: D, points: &[f64], options: &FitOptions<'a>) -> Result<FitOptions<'a>> {
    match options.knots {
        Knots::BestExponent => {
            Ok(FitOptions { knots: Knots::Exponent(best(dim, points, options)?), ..*options })
        }
        _ => Ok(*options),
    }
}

fn best<D: Dim>(dim: D, points: &[f64], options: &FitOptions<'_>) -> Result<f64> {
    let extent = Size::of(dim, points).extent;
    let measure = |exponent: f64| {
        let curve =
            super::on_rule(dim, points, &FitOptions { knots: Knots::Exponent(exponent), ..*options })?;
        let length = curve.domain().1;
        Ok(curve.energy()? * (length / extent) * (length / extent) * length)
    };
    let place = |step: usize| step.min(SCAN_STEPS) as f64 / SCAN_STEPS as f64;
    let scan = (0..=SCAN_STEPS).map(|step| measure(place(step))).collect::<Result<Vec<f64>>>()?;
    // Chords win a tie, as when all steps are equal or the curve is straight to rounding.
    let mut best = (1.0, scan[SCAN_STEPS] * (1.0 - 1e-13) - 1e-24);
    for (step, &value) in scan.iter().enumerate() {
        let (before, after) = (step.saturating_sub(1), (step + 1).min(SCAN_STEPS));
        let (lower, higher) = (scan[before].min(scan[after]), scan[before].max(scan[after]));
        if value <= lower && value < higher * (1.0 - 1e-13) && best.1 > 0.0 {
            let found =
                minimize::refine((place(before), place(after)), (place(step), value), TOLERANCE, measure)?;
            best = if found.1 < best.1 { found } else { best };
        }
    }
    Ok(best.0)
}
