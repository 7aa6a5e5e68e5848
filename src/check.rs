//! The stated limits, and the checks of input that several modules share.

use crate::error::{Error, Result, ensure, error};

pub(crate) const MAX_DIM: usize = 4096;
pub(crate) const MAX_NUMBERS: usize = 1 << 30;
pub(crate) const MAX_DEGREE: usize = 25;
pub(crate) const MAX_PIECES: usize = 10_000_000;
/// The largest coordinate or knot. The margin lets sums of a few thousand of them stay finite.
pub(crate) const MAX_MAGNITUDE: f64 = 1e300;
/// Below this, a number's own rounding error underflows.
pub(crate) const MIN_MAGNITUDE: f64 = 1e-285;

pub(crate) fn dim(dim: usize) -> Result<()> {
    ensure!(dim > 0, Argument, "dim is 0; a point has at least one coordinate");
    ensure!(dim <= MAX_DIM, Limit, "dim is {dim}; the limit is {MAX_DIM}");
    Ok(())
}

pub(crate) fn degree(name: &str, degree: usize) -> Result<()> {
    ensure!(degree <= MAX_DEGREE, Limit, "{name} is {degree}; the limit is {MAX_DEGREE}");
    Ok(())
}

pub(crate) fn piece_count(count: usize) -> Result<()> {
    ensure!(count <= MAX_PIECES, Limit, "this would make {count} pieces; the limit is {MAX_PIECES}");
    Ok(())
}

/// The length of an array of `count` items of `width` numbers.
#[inline]
pub(crate) fn array_len(name: &str, count: usize, width: usize) -> Result<usize> {
    match count.checked_mul(width) {
        Some(len) if len <= MAX_NUMBERS => Ok(len),
        _ => Err(too_long(name, count, width)),
    }
}

#[cold]
fn too_long(name: &str, count: usize, width: usize) -> Error {
    error!(Limit, "{name} would hold {count} x {width} numbers; the limit is {MAX_NUMBERS}")
}

/// How many points of `dim` coordinates `values` holds.
pub(crate) fn point_count(name: &str, values: &[f64], dim: usize) -> Result<usize> {
    self::dim(dim)?;
    let len = array_len(name, values.len(), 1)?;
    ensure!(len.is_multiple_of(dim), Argument, "{name} holds {len} numbers, not a multiple of dim = {dim}");
    Ok(len / dim)
}

/// Checks that each number is finite and in range. `place` writes the subscripts of a flat index.
pub(crate) fn numbers_at(name: &str, values: &[f64], place: impl Fn(usize) -> String) -> Result<()> {
    let Some(index) = values.iter().position(|x| x.is_nan() || x.abs() > MAX_MAGNITUDE) else {
        return Ok(());
    };
    let (place, value) = (place(index), values[index]);
    ensure!(value.is_finite(), Data, "{name}{place} is {value:?}; every number must be finite");
    Err(error!(Limit, "{name}{place} is {value:?}; the limit is {MAX_MAGNITUDE:?} either way"))
}

pub(crate) fn number(name: &str, value: f64) -> Result<()> {
    numbers_at(name, &[value], |_| String::new())
}

pub(crate) fn numbers(name: &str, values: &[f64]) -> Result<()> {
    numbers_at(name, values, |i| format!("[{i}]"))
}

pub(crate) fn points(name: &str, values: &[f64], dim: usize) -> Result<()> {
    numbers_at(name, values, |i| format!("[{}][{}]", i / dim, i % dim))
}

pub(crate) fn increasing(name: &str, values: &[f64]) -> Result<()> {
    numbers(name, values)?;
    for (i, pair) in values.windows(2).enumerate() {
        let (next, before, value) = (i + 1, pair[0], pair[1]);
        ensure!(
            value > before,
            Data,
            "{name}[{next}] = {value:?} is not above {name}[{i}] = {before:?}; they must increase"
        );
    }
    Ok(())
}

pub(crate) fn tolerance(tolerance: f64) -> Result<()> {
    ensure!(
        tolerance > 0.0 && tolerance.is_finite(),
        Argument,
        "tolerance is {tolerance:?}; it must be a finite distance above 0"
    );
    Ok(())
}

/// Refuses a tolerance below `floor`, and names a round one that would work.
pub(crate) fn tolerance_above(tolerance: f64, floor: f64) -> Result<()> {
    // Printing two digits rounds by up to 5 %, and what is printed must itself pass.
    let smallest = floor * 1.06;
    ensure!(
        tolerance >= floor,
        Tolerance,
        "tolerance {tolerance:?} is below the rounding error of this curve; the smallest that would work is \
         {smallest:.1e}"
    );
    Ok(())
}

/// For a curve that moves more than the tolerance between two neighbouring doubles.
pub(crate) fn coarse_parameters(tolerance: f64, t: f64) -> Error {
    error!(
        Tolerance,
        "tolerance {tolerance:?} cannot be met near t = {t:?}, where the parameter has too few digits; use a larger \
         one, or knots nearer to 0"
    )
}

/// Passes a result on unless it overflowed.
pub(crate) fn in_range(what: &str, value: f64) -> Result<f64> {
    if value.is_finite() { Ok(value) } else { Err(out_of_range(what)) }
}

pub(crate) fn out_of_range(what: &str) -> Error {
    error!(
        Limit,
        "{what} would leave the range of doubles; scale the coordinates or the parameters nearer to 1"
    )
}
