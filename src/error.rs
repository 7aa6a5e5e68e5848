//! The library's one error type.
//!
//! A message writes an index as `name[i]` and puts nothing else in square brackets, so that bindings for
//! languages that count from 1 can rewrite it.

use std::fmt;

/// The result of anything that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// The class of a failure. Each has a status of the same name in the C API.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option is out of range or in conflict with another, or a slice has the wrong length.
    Argument,
    /// NaN or infinity, too few distinct points, bad knots or weights, a gap or a pole.
    Data,
    /// A parameter or distance lies outside the curve.
    Domain,
    /// An output array is too small. Only the C API reports this.
    Capacity,
    /// The operation is not defined for this curve.
    Unsupported,
    /// The tolerance is finer than doubles can deliver for this curve.
    Tolerance,
    /// A stated limit, the memory or the range of doubles is exceeded.
    Limit,
    /// The progress callback asked to stop.
    Cancelled,
}

/// What went wrong, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<(ErrorKind, String)>);

impl Error {
    #[cold]
    #[inline(never)]
    pub(crate) fn new(kind: ErrorKind, message: fmt::Arguments<'_>) -> Self {
        Self(Box::new((kind, message.to_string())))
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.0
    }

    /// The explanation, with indices counted from 0.
    pub fn message(&self) -> &str {
        &self.0.1
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.message())
    }
}

impl std::error::Error for Error {}

/// An [`Error`] of the named kind, with a formatted message.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::error::Error::new($crate::error::ErrorKind::$kind, format_args!($($message)+))
    };
}

/// Returns an [`Error`] unless the condition holds. A comparison with NaN therefore fails.
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($message:tt)+) => {
        if let false = $condition {
            return Err($crate::error::error!($kind, $($message)+));
        }
    };
}

pub(crate) use {ensure, error};
