//! Minima of functions of one variable.

use crate::error::Result;

/// A place and the function's value there.
pub(crate) type Sample = (f64, f64);

/// Narrows a bracket round its lowest sample `best` to a width of about `tolerance`: by parabolas through the
/// three lowest samples, and by golden sections when those make too little progress.
pub(crate) fn refine(
    (mut low, mut high): (f64, f64),
    mut best: Sample,
    tolerance: f64,
    mut f: impl FnMut(f64) -> Result<f64>,
) -> Result<Sample> {
    const GOLDEN: f64 = 0.381_966_011_250_105;
    let (mut second, mut third) = (best, best);
    let mut earlier_steps = [0.0_f64; 2];
    while (best.0 - low).max(high - best.0) > 2.0 * tolerance {
        let wide_side = if best.0 - low > high - best.0 { low - best.0 } else { high - best.0 };
        let (a, b) = (second.0 - best.0, third.0 - best.0);
        let (rise_a, rise_b) = (second.1 - best.1, third.1 - best.1);
        let vertex = 0.5 * (rise_a * b * b - rise_b * a * a) / (rise_a * b - rise_b * a);
        let inside = best.0 + vertex > low + tolerance && best.0 + vertex < high - tolerance;
        let trusted = inside && vertex.abs() < 0.5 * earlier_steps[0];
        let step = if trusted { vertex } else { GOLDEN * wide_side };
        earlier_steps = [earlier_steps[1], if trusted { step.abs() } else { wide_side.abs() }];
        let x = best.0 + if step.abs() < tolerance { tolerance.copysign(wide_side) } else { step };
        let sample = (x, f(x)?);
        if sample.1 < best.1 {
            (low, high) = if x < best.0 { (low, best.0) } else { (best.0, high) };
            (best, second, third) = (sample, best, second);
        } else {
            (low, high) = if x < best.0 { (x, high) } else { (low, x) };
            if sample.1 < second.1 || second.0 == best.0 {
                (second, third) = (sample, second);
            } else if sample.1 < third.1 || third.0 == best.0 || third.0 == second.0 {
                third = sample;
            }
        }
    }
    Ok(best)
}

/// Walks downhill from `start` to a minimum, to within `tolerance`, by the secant method on `slope`.
/// `curvature` is an estimate that sizes the first step, and no step is longer than 1.
pub(crate) fn descend(start: f64, curvature: f64, tolerance: f64, mut slope: impl FnMut(f64) -> f64) -> f64 {
    const MAX_STEPS: usize = 80;
    let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
    let (mut x, mut gradient, mut curvature) = (start, slope(start), curvature);
    for _ in 0..MAX_STEPS {
        if gradient == 0.0 || gradient.is_nan() {
            break;
        }
        (low, high) = if gradient < 0.0 { (x, high) } else { (low, x) };
        let step =
            if curvature > 0.0 { (-gradient / curvature).clamp(-1.0, 1.0) } else { -gradient.signum() };
        if step.abs() <= tolerance || high - low <= tolerance {
            return (x + step).clamp(low, high);
        }
        let next = if x + step > low && x + step < high { x + step } else { 0.5 * (low + high) };
        let next_gradient = slope(next);
        (curvature, x, gradient) = ((next_gradient - gradient) / (next - x), next, next_gradient);
    }
    x
}
