//! Two numbers that go through the same arithmetic side by side, in one vector register.

use std::ops::{Add, Div, Mul, Neg, Sub};

#[cfg(target_arch = "x86_64")]
use fearless_simd::{Level, f64x2, prelude::*};

/// One number, or a [`Twin`].
pub(crate) trait Real:
    Copy
    + From<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Mul<f64, Output = Self>
    + Neg<Output = Self>
{
    fn recip(self) -> Self;
    /// A bit for each lane that is not above zero.
    fn not_positive(self) -> u32;
}

impl Real for f64 {
    #[inline(always)]
    fn recip(self) -> Self {
        1.0 / self
    }

    #[inline(always)]
    fn not_positive(self) -> u32 {
        u32::from(self > 0.0) ^ 1
    }
}

#[derive(Clone, Copy)]
#[repr(align(16))]
pub(crate) struct Twin(pub [f64; 2]);

impl Twin {
    pub const ZERO: Self = Self([0.0; 2]);

    #[inline(always)]
    pub fn of(lane: impl Fn(usize) -> f64) -> Self {
        Self([lane(0), lane(1)])
    }

    #[inline(always)]
    pub fn dot(a: &[Self], b: &[Self]) -> Self {
        let mut sum = a[0] * b[0];
        for k in 1..a.len() {
            sum = sum + a[k] * b[k];
        }
        sum
    }

    /// The sum of the lanes, in both.
    #[inline(always)]
    pub fn joined(self) -> Self {
        Self::from(self.0[0] + self.0[1])
    }
}

impl Real for Twin {
    #[inline(always)]
    fn recip(self) -> Self {
        Self::from(1.0) / self
    }

    #[inline(always)]
    fn not_positive(self) -> u32 {
        self.0[0].not_positive() | self.0[1].not_positive() << 1
    }
}

impl From<f64> for Twin {
    #[inline(always)]
    fn from(x: f64) -> Self {
        Self([x; 2])
    }
}

impl Neg for Twin {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

macro_rules! lane_by_lane {
    ($($trait:ident $method:ident),+) => {$(
        impl<T: Into<Twin>> $trait<T> for Twin {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: T) -> Self {
                let other = other.into();
                // Left to itself, the compiler takes half of these apart.
                #[cfg(target_arch = "x86_64")]
                if let Some(simd) = Level::baseline().as_sse2() {
                    return Self(f64x2::load_array(simd, self.0).$method(f64x2::load_array(simd, other.0)).to_array());
                }
                Self([self.0[0].$method(other.0[0]), self.0[1].$method(other.0[1])])
            }
        }
    )+};
}

lane_by_lane!(Add add, Sub sub, Mul mul, Div div);
