//! When further threads start, and how many.

use std::thread::available_parallelism;
use std::time::{Duration, Instant};

use crate::base::input::{Reader, READ_SIZE};

/// Less input than this never starts a thread.
pub(super) const SMALL_INPUT: usize = 4 * READ_SIZE;
/// So much is worth threads even if it is only counted, so they start at once.
const LARGE_INPUT: usize = 8 << 20;
/// Threads cost about half a millisecond, which a job with less than this ahead does not win back.
const SHORT_JOB: Duration = Duration::from_millis(4);
/// Login nodes are shared, so more threads than this have to be asked for.
const DEFAULT_THREADS: u64 = 8;

/// Watches a job that has one thread, for the moment at which more would pay.
pub(super) struct Gauge {
    /// `None` once that moment has come.
    start: Option<Instant>,
    length: usize,
    /// A user who gives a number of threads gets them however little work is left.
    are_asked_for: bool,
}

impl Gauge {
    pub fn new(threads: Option<u64>) -> Self {
        Gauge {
            start: Some(Instant::now()),
            length: 0,
            are_asked_for: threads.is_some(),
        }
    }

    /// Notes that `length` more bytes of `reader` are done. True once at most.
    pub fn calls_for_threads(&mut self, length: usize, reader: &Reader) -> bool {
        self.length = self.length.saturating_add(length);
        // A pipe is taken to have as much again.
        let would_pay = |start: &mut Instant| match reader.unread_length().unwrap_or(self.length) {
            LARGE_INPUT.. => true,
            _ if self.length < SMALL_INPUT => false,
            to_come => {
                let expected = start.elapsed().as_secs_f64() * to_come as f64 / self.length as f64;
                self.are_asked_for || expected >= SHORT_JOB.as_secs_f64()
            }
        };
        self.start.take_if(would_pay).is_some()
    }
}

/// The threads that join this one, up to `threads` in all, unless there are none to be had.
pub(super) fn start(threads: Option<u64>) -> Option<rayon::ThreadPool> {
    if threads == Some(1) {
        return None;
    }
    let cpus = available_parallelism().map_or(1, |cpus| cpus.get() as u64);
    let extra = threads.unwrap_or(DEFAULT_THREADS).min(cpus) as usize - 1;
    let builder = rayon::ThreadPoolBuilder::new().num_threads(extra);
    (extra > 0).then(|| builder.build().ok())?
}

/// Moves this thread to another CPU, and leaves it as free to move as it was.
///
/// In a virtual machine, Linux often queues a new thread behind its parent for milliseconds, with a
/// CPU idle. Making way for it saves a quarter of the time for folding a million hosts.
pub(super) fn make_way() {
    #[cfg(target_os = "linux")]
    if let Ok(allowed) = rustix::thread::sched_getaffinity(None) {
        let mut others = allowed;
        others.unset(rustix::thread::sched_getcpu());
        // If either call is refused, the job is only slower.
        let _ = rustix::thread::sched_setaffinity(None, &others);
        let _ = rustix::thread::sched_setaffinity(None, &allowed);
    }
}
