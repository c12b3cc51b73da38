//! A value that threads share, and can wait on.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

pub(super) struct Monitor<T> {
    value: Mutex<T>,
    changed: Condvar,
}

impl<T> Monitor<T> {
    pub fn new(value: T) -> Self {
        Monitor {
            value: Mutex::new(value),
            changed: Condvar::new(),
        }
    }

    pub fn lock(&self) -> MutexGuard<'_, T> {
        self.value.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Sleeps until `is_ready`. Whoever makes that true has to call [`Monitor::announce`].
    pub fn lock_when(&self, is_ready: impl Fn(&T) -> bool) -> MutexGuard<'_, T> {
        let value = self
            .changed
            .wait_while(self.lock(), |value| !is_ready(value));
        value.unwrap_or_else(PoisonError::into_inner)
    }

    pub fn announce(&self) {
        self.changed.notify_all();
    }
}
