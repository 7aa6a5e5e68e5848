//! The longest step whose error is within a tolerance, in few trials.

use crate::error::Result;

/// A step grows or shrinks by at most this factor while there is no bracket.
const MAX_FACTOR: f64 = 8.0;
/// After a trial that failed without a measure of its error.
const BLIND_FACTOR: f64 = 0.5;

#[derive(Clone, Copy)]
pub(crate) struct Reach {
    /// The error is expected to grow as this power of the step.
    pub order: f64,
    /// The fraction by which the step may fall short of the longest.
    pub slack: f64,
    /// The same where the error leaps from far below the tolerance, as at the end of a straight stretch.
    pub finest: f64,
}

impl Reach {
    /// The step up to `limit` at which `ratio`, the error over the tolerance, is just below 1. It is always the
    /// last step that passed. `ratio` must fail with an error when the step is too short to take.
    pub fn longest(self, guess: f64, limit: f64, mut ratio: impl FnMut(f64) -> Result<f64>) -> Result<f64> {
        let (mut good, mut bad) = ((0.0, 0.0), (f64::INFINITY, f64::INFINITY));
        let (mut step, mut last_passed) = (guess, None);
        loop {
            // Stopping just short of the limit would leave a sliver, so that is tried first.
            if step * (1.0 + 2.0 * self.slack) >= limit && bad.0 > limit {
                step = limit;
            }
            let error = ratio(step).map(|error| if error.is_nan() { f64::INFINITY } else { error })?;
            let passed = error <= 1.0;
            let before = std::mem::replace(if passed { &mut good } else { &mut bad }, (step, error));
            let is_close = passed && error * (1.0 + self.slack).powf(self.order) >= 1.0;
            if good.0 == limit
                || bad.0 <= good.0 * (1.0 + if good.1 < 0.8 { self.finest } else { self.slack })
                || (is_close && (bad.0 <= limit || step * (1.0 + 2.0 * self.slack) < limit))
            {
                return Ok(good.0);
            }
            let is_bracketed = good.0 > 0.0 && bad.0.is_finite();
            let other = if !is_bracketed {
                before
            } else if passed {
                bad
            } else {
                good
            };
            let measured = (error / other.1).ln() / (step / other.0).ln();
            let order = match measured {
                _ if !measured.is_finite() => self.order,
                _ if is_bracketed => measured,
                _ => measured.clamp(0.25 * self.order, self.order),
            };
            let aim = error.powf(-order.recip()) * (1.0 + self.slack).powf(-0.4 * self.order / order);
            step = if !is_bracketed {
                step * if aim > 0.0 { aim.clamp(MAX_FACTOR.recip(), MAX_FACTOR) } else { BLIND_FACTOR }
            } else if aim > 0.0 && aim.is_finite() && last_passed != Some(passed) {
                let margin = (bad.0 / good.0).powf(0.1);
                (step * aim).clamp(good.0 * margin, bad.0 / margin)
            } else {
                // The error does not follow a power here.
                good.0 * (bad.0 / good.0).sqrt()
            };
            last_passed = is_bracketed.then_some(passed);
        }
    }
}
