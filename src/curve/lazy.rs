//! A table that is built on first use.

use std::sync::{Mutex, OnceLock, PoisonError};

use crate::error::Result;

/// Built once however many threads ask. A failed build leaves it empty, to be tried again.
pub(crate) struct Lazy<T> {
    value: OnceLock<T>,
    building: Mutex<()>,
}

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), building: Mutex::new(()) }
    }
}

impl<T> Lazy<T> {
    #[inline(always)]
    pub fn get(&self, build: impl FnOnce() -> Result<T>) -> Result<&T> {
        self.value.get().map_or_else(|| self.fill(build), Ok)
    }

    #[cold]
    fn fill(&self, build: impl FnOnce() -> Result<T>) -> Result<&T> {
        let _turn = self.building.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = self.value.get() {
            return Ok(value);
        }
        let value = build()?;
        Ok(self.value.get_or_init(|| value))
    }
}
