//! Shares a large batch among threads that end before the call returns.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::error::{Error, Result};

static THREADS: AtomicUsize = AtomicUsize::new(1);

/// Starting and joining a thread takes some 50 µs, so each must have several times that to do.
const NANOSECONDS_PER_THREAD: usize = 200_000;
/// Several chunks a thread even out a late start and uneven work.
const CHUNKS_PER_THREAD: usize = 16;
const MAX_THREADS: usize = 256;

/// Sets how many threads a large batch of queries may use: 1 at start, 0 for every core.
///
/// The setting is for the whole process. Results do not depend on it, bit for bit.
pub fn set_threads(threads: usize) {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    THREADS.store(if threads == 0 { cores() } else { threads.min(MAX_THREADS) }, Ordering::Relaxed);
}

/// Works through `count` items that take about `nanoseconds` each. `cut` divides them into chunks of the
/// length it is given, and `work` gets a chunk with the index of its first item. The earliest error wins.
#[inline]
pub(crate) fn batch<C: Iterator + Send>(
    count: usize,
    nanoseconds: usize,
    cut: impl FnOnce(usize) -> C,
    work: impl Fn(usize, C::Item) -> Result<()> + Sync,
) -> Result<()> {
    let threads =
        THREADS.load(Ordering::Relaxed).min(count.saturating_mul(nanoseconds) / NANOSECONDS_PER_THREAD);
    if threads <= 1 {
        return cut(count.max(1)).try_for_each(|chunk| work(0, chunk));
    }
    let len = count.div_ceil(threads * CHUNKS_PER_THREAD);
    let queue = Mutex::new(cut(len).enumerate());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    run_on(threads, &|| {
        while let Some((index, chunk)) = next() {
            if let Err(error) = work(index * len, chunk) {
                return Some((index, error));
            }
        }
        None
    })
}

/// A [`batch`] that maps each input to `width` outputs.
#[inline]
pub(crate) fn map(
    inputs: &[f64],
    outputs: &mut [f64],
    width: usize,
    nanoseconds: usize,
    work: impl Fn(usize, &[f64], &mut [f64]) -> Result<()> + Sync,
) -> Result<()> {
    batch(
        inputs.len(),
        nanoseconds,
        |len| inputs.chunks(len).zip(outputs.chunks_mut(len * width)),
        |first, (inputs, outputs)| work(first, inputs, outputs),
    )
}

fn run_on(threads: usize, worker: &(dyn Fn() -> Option<(usize, Error)> + Sync)) -> Result<()> {
    thread::scope(|scope| {
        // The calling thread works too, so a thread that cannot be started costs only time.
        let helpers: Vec<_> =
            (1..threads).map_while(|_| thread::Builder::new().spawn_scoped(scope, worker).ok()).collect();
        let own = worker();
        // The scope alone waits for the closures, not for the threads to leave the library's code.
        let others =
            helpers.into_iter().map(|helper| helper.join().unwrap_or_else(|p| std::panic::resume_unwind(p)));
        others.chain([own]).flatten().min_by_key(|(index, _)| *index).map_or(Ok(()), |(_, error)| Err(error))
    })
}

/// The chunks of an output that the caller may not want; endless, so zip it with something that ends.
pub(crate) fn optional_chunks(
    output: Option<&mut [f64]>,
    len: usize,
) -> impl Iterator<Item = Option<&mut [f64]>> + Send {
    let mut chunks = output.unwrap_or_default().chunks_mut(len);
    std::iter::repeat_with(move || chunks.next())
}
