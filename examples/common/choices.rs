//! The ways to choose a spline's knots that the examples compare.

use knotwork::{Curve, Ends, FitOptions, Knots, OptimizeOptions, Result, fit, fit_optimal};

#[derive(Clone, Copy)]
pub struct Choice {
    pub name: &'static str,
    /// `None` for least energy.
    pub rule: Option<Knots<'static>>,
    pub ends: Ends,
}

pub const UNIFORM: Choice = Choice::natural("uniform", Some(Knots::Uniform));
pub const CENTRIPETAL: Choice = Choice::natural("centripetal", Some(Knots::Centripetal));
pub const CHORD: Choice = Choice::natural("chord", Some(Knots::Chord));
pub const LEAST_ENERGY: Choice = Choice::natural("least energy", None);

impl Choice {
    /// Least energy has natural ends. With the same ends for the rules, only the knots differ.
    pub const fn natural(name: &'static str, rule: Option<Knots<'static>>) -> Self {
        Self { name, rule, ends: Ends::Natural }
    }

    pub fn fit(self, points: &[f64], dim: usize, closed: bool) -> Result<Curve> {
        let mut options = FitOptions::default();
        (options.closed, options.ends) = (closed, if closed { Ends::Auto } else { self.ends });
        let Some(rule) = self.rule else {
            return Ok(fit_optimal(points, dim, &options, &OptimizeOptions::default())?.0);
        };
        options.knots = rule;
        fit(points, dim, &options)
    }
}
