//! A value that threads share, and can wait on.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::yield_now;

/// How often a thread looks again before it goes to sleep. Most waits here are for microseconds,
/// and waking a core takes far longer than that, above all in a virtual machine.
const TRIES: usize = 400;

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
        self.lock_when(|_| true)
    }

    /// Whoever makes `is_ready` true has to call [`Monitor::announce`].
    pub fn lock_when(&self, is_ready: impl Fn(&T) -> bool) -> MutexGuard<'_, T> {
        for _ in 0..TRIES {
            if let Some(value) = self.value.try_lock().ok().filter(|value| is_ready(value)) {
                return value;
            }
            yield_now();
        }
        let value = self.value.lock().unwrap_or_else(PoisonError::into_inner);
        let value = self.changed.wait_while(value, |value| !is_ready(value));
        value.unwrap_or_else(PoisonError::into_inner)
    }

    pub fn announce(&self) {
        self.changed.notify_all();
    }
}
