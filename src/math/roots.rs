//! The root of a function in a bracket.

use super::float::EPSILON;

/// Bisection alone resolves a double in about 60 steps.
const MAX_STEPS: usize = 120;

/// A root between `low` and `high` of a function that rises through zero there. `f` gives the value and the
/// slope. Newton's method, with bisection whenever it leaves the bracket or slows down.
#[inline(always)]
pub(crate) fn rising(mut low: f64, mut high: f64, guess: f64, mut f: impl FnMut(f64) -> (f64, f64)) -> f64 {
    let mut x = if guess > low && guess < high { guess } else { 0.5 * (low + high) };
    let mut last_step = f64::INFINITY;
    for _ in 0..MAX_STEPS {
        let (value, slope) = f(x);
        if value == 0.0 {
            break;
        }
        (low, high) = if value < 0.0 { (x, high) } else { (low, x) };
        let newton = x - value / slope;
        let step = (newton - x).abs();
        if newton >= low && newton <= high && step < 0.75 * last_step {
            // Convergence is quadratic, so the next step would be about step³ / last_step².
            let next_step = if last_step.is_finite() { step * (step / last_step).powi(2) } else { step };
            if next_step <= EPSILON * newton.abs() && step <= 1e-7 * newton.abs() {
                return newton;
            }
            (x, last_step) = (newton, step);
        } else {
            let middle = 0.5 * (low + high);
            if middle <= low || middle >= high || step <= 4.0 * EPSILON * x.abs() {
                break;
            }
            (x, last_step) = (middle, f64::INFINITY);
        }
    }
    x
}
