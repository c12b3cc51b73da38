//! When further threads start, and how many.

use std::thread::available_parallelism;

use crate::base::input::{Reader, READ_SIZE};

/// Less input than this never starts a thread.
const SMALL_INPUT: usize = 4 * READ_SIZE;
/// Threads cost about half a millisecond, which the quickest jobs win back on about this much.
const LARGE_INPUT: usize = 2 << 20;
/// Login nodes are shared, so more threads than this have to be asked for.
const DEFAULT_THREADS: u64 = 8;

/// Whether more threads would pay, when `done` bytes of `reader` have been worked on. A user who
/// gives a number of `threads` gets them for any input that is not small.
pub(super) fn is_worth_starting(threads: Option<u64>, done: usize, reader: &Reader) -> bool {
    // A pipe is taken to have as much again.
    let to_come = reader.unread_length().unwrap_or(done);
    to_come >= LARGE_INPUT || (threads.is_some() && done >= SMALL_INPUT)
}

/// The threads that join this one, up to `threads` in all, unless there are none to be had.
pub(super) fn start(threads: Option<u64>) -> Option<rayon::ThreadPool> {
    if threads == Some(1) {
        return None;
    }
    let cpus = available_parallelism().map_or(1, |cpus| cpus.get() as u64);
    let extra = threads.unwrap_or(DEFAULT_THREADS).min(cpus) as usize - 1;
    let builder = rayon::ThreadPoolBuilder::new().num_threads(extra);
    let pool = (extra > 0).then(|| builder.build().ok())??;
    // A new thread often queues on the CPU of its parent, whereas one that wakes is given an idle
    // CPU. So this thread sleeps until the others are up, which makes short jobs a tenth faster.
    pool.broadcast(|_| ());
    Some(pool)
}
