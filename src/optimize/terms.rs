//! One coordinate's part of a piece's energy E, and of its derivatives by the log step u and the end velocities.

use crate::fit::nodes::VELOCITY;
use crate::math::dim::Dim;
use crate::math::twin::Real;

/// A piece in the terms that do not cancel on dense data: its energy is (‖p‖² + 3‖r‖²)/h.
#[derive(Clone, Copy)]
pub(super) struct Terms<T> {
    /// The chord slope.
    s: T,
    /// v₁ − v₀.
    p: T,
    /// v₀ + v₁ − 2s.
    r: T,
}

/// Second derivatives, times h.
pub(super) struct Entries<T> {
    pub uu: T,
    pub u_v0: T,
    pub u_v1: T,
}

impl Terms<f64> {
    /// Coordinate `k` of the piece between two nodes, whose step is `1 / rate`.
    #[inline(always)]
    pub fn of<D: Dim>(dim: D, node: &[f64], next: &[f64], rate: f64, k: usize) -> Self {
        let velocity = VELOCITY * dim.get() + k;
        Self::new((next[k] - node[k]) * rate, node[velocity], next[velocity])
    }
}

impl<T: Real> Terms<T> {
    #[inline(always)]
    pub fn new(s: T, v0: T, v1: T) -> Self {
        Self { s, p: v1 - v0, r: (v0 - s) + (v1 - s) }
    }

    /// h·E.
    #[inline(always)]
    pub fn energy(self) -> T {
        self.p * self.p + self.r * 3.0 * self.r
    }

    /// h·∂E/∂u.
    #[inline(always)]
    pub fn gradient(self) -> T {
        self.r * self.s * 12.0 - self.energy()
    }

    /// The Gauss–Newton entries, and `weight` times what the Hessian adds to them.
    #[inline(always)]
    pub fn entries(self, weight: f64) -> Entries<T> {
        let Self { s, p, r } = self;
        let b = s * 2.0 - r * 0.5;
        let (p_factor, shared) = (p * (1.0 + weight), b * 6.0 - r * (3.0 * weight));
        Entries {
            uu: p * p * 0.5 + b * 6.0 * b + (self.energy() * 0.5 - r * s * 24.0) * weight,
            u_v0: shared + p_factor,
            u_v1: shared - p_factor,
        }
    }
}
