//! Turns errors and panics into a status and this thread's last message.

use std::cell::Cell;
use std::ffi::c_char;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::OnceLock;

use super::basics::*;
use crate::error::{ErrorKind, Result};

const MESSAGE_CAPACITY: usize = 512;

thread_local! {
    /// A fixed buffer has no destructor, which would outlive the library's code if that were unloaded.
    static LAST_ERROR: Cell<[u8; MESSAGE_CAPACITY]> = const { Cell::new([0; MESSAGE_CAPACITY]) };
}

pub(super) fn last_error() -> *const c_char {
    LAST_ERROR.with(|buffer| buffer.as_ptr().cast_const().cast())
}

#[inline(always)]
pub(super) fn guard(work: impl FnOnce() -> Result<()>) -> kw_status {
    silence_own_panics();
    match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(())) => KW_OK,
        Ok(Err(error)) => fail(status(error.kind()), &[error.message()]),
        Err(payload) => {
            let text = payload
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(payload.downcast_ref::<&str>().copied());
            fail(
                KW_ERR_INTERNAL,
                &["this is a bug in Knotwork; please report it with the input: ", text.unwrap_or("?")],
            )
        }
    }
}

#[cold]
fn fail(status: kw_status, parts: &[&str]) -> kw_status {
    let (mut buffer, mut len) = ([0; MESSAGE_CAPACITY], 0);
    for part in parts {
        let part = &part[..part.floor_char_boundary(MESSAGE_CAPACITY - 1 - len)];
        buffer[len..][..part.len()].copy_from_slice(part.as_bytes());
        len += part.len();
    }
    LAST_ERROR.set(buffer);
    status
}

fn status(kind: ErrorKind) -> kw_status {
    match kind {
        ErrorKind::Argument => KW_ERR_ARGUMENT,
        ErrorKind::Data => KW_ERR_DATA,
        ErrorKind::Domain => KW_ERR_DOMAIN,
        ErrorKind::Capacity => KW_ERR_CAPACITY,
        ErrorKind::Unsupported => KW_ERR_UNSUPPORTED,
        ErrorKind::Tolerance => KW_ERR_TOLERANCE,
        ErrorKind::Limit => KW_ERR_LIMIT,
        ErrorKind::Cancelled => KW_ERR_CANCELLED,
    }
}

/// The library never prints. A Rust program that shares its standard library still hears of its own panics.
#[inline(always)]
fn silence_own_panics() {
    type Hook = Box<dyn Fn(&PanicHookInfo<'_>) + Send + Sync>;
    static EARLIER: OnceLock<Hook> = OnceLock::new();
    EARLIER.get_or_init(|| {
        let earlier = panic::take_hook();
        // The closure captures nothing, so nothing is allocated that unloading would leak.
        panic::set_hook(Box::new(|info| {
            let own_sources = &file!()[..file!().len() - "ffi/guard.rs".len()];
            let is_own = info.location().is_some_and(|location| location.file().starts_with(own_sources));
            if let Some(earlier) = EARLIER.get().filter(|_| !is_own) {
                earlier(info);
            }
        }));
        earlier
    });
}
