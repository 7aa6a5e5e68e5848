//! Allocation that fails with an error. Whatever the caller's input sizes goes through here, because an
//! ordinary failed allocation aborts the process.

use crate::error::{Error, Result, error};

pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    vector.try_reserve_exact(capacity).map_err(|_| exhausted::<T>(capacity))?;
    #[cfg(target_os = "linux")]
    advise_huge_pages(&mut vector);
    Ok(vector)
}

pub(crate) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>> {
    let mut vector = with_capacity(len)?;
    vector.resize(len, value);
    Ok(vector)
}

pub(crate) fn zeros(len: usize) -> Result<Vec<f64>> {
    filled(0.0, len)
}

/// `len` numbers, as `write` leaves them.
pub(crate) fn written(len: usize, write: impl FnOnce(&mut [f64]) -> Result<()>) -> Result<Vec<f64>> {
    let mut numbers = zeros(len)?;
    write(&mut numbers)?;
    Ok(numbers)
}

pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut vector = with_capacity(items.len())?;
    vector.extend(items);
    Ok(vector)
}

pub(crate) fn copy<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    collect(items.iter().copied())
}

/// Makes room for `more` items, with the usual doubling.
#[inline]
pub(crate) fn reserve<T>(vector: &mut Vec<T>, more: usize) -> Result<()> {
    vector.try_reserve(more).map_err(|_| exhausted::<T>(vector.len().saturating_add(more)))
}

#[inline]
pub(crate) fn push<T>(vector: &mut Vec<T>, item: T) -> Result<()> {
    reserve(vector, 1)?;
    vector.push(item);
    Ok(())
}

#[cold]
fn exhausted<T>(len: usize) -> Error {
    let bytes = len.saturating_mul(size_of::<T>());
    error!(Limit, "out of memory: {bytes} bytes could not be allocated; use less input or free some memory")
}

/// Page faults take half the time of a million-point fit, and TLB misses much of a random lookup's.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn advise_huge_pages<T>(vector: &mut Vec<T>) {
    const HUGE_PAGE: usize = 2 << 20;
    let bytes = vector.capacity() * size_of::<T>();
    if bytes >= 2 * HUGE_PAGE {
        let start = vector.as_mut_ptr().cast::<u8>();
        let skip = start.addr().next_multiple_of(HUGE_PAGE) - start.addr();
        let len = (bytes - skip) / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: the range lies inside the allocation, and this advice leaves its contents as they are.
        unsafe { libc::madvise(start.add(skip).cast(), len, libc::MADV_HUGEPAGE) };
    }
}
