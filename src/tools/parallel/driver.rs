//! Cuts input at line ends, drafts the pieces on several threads, and
//! commits them in order.
//!
//! A *draft* is work done ahead of its turn. It prints nothing and may give up at any point. The
//! *commit* of a piece runs in input order with the real writer, and does whatever the draft left
//! undone, which is everything when there is one thread. Output, messages and status are
//! therefore the same for any number of threads.
//!
//! A thread takes a free slot, gets a ticket and lines from the feed, drafts them, and hands the
//! slot in to the queue. Locks are taken in that order too: the feed before the queue.

use std::fs::File;
use std::ops::ControlFlow;
use std::sync::MutexGuard;

use super::monitor::Monitor;
use super::pool;
use crate::base::error::{Error, Result};
use crate::base::input::{Piece, Reader, READ_SIZE};
use crate::base::output::Writer;
use crate::base::text::{Source, Text};

/// A piece this long holds an unusually long line, and is worked on with no other read.
const LONG_PIECE: usize = 8 * READ_SIZE;

/// The part of a job that may run on any thread, in any order.
pub(crate) trait Drafter: Sync {
    /// Scratch storage and results. Each is reused for many pieces.
    type Draft: Send;

    fn new_draft(&self) -> Self::Draft;

    fn draft(&self, piece: Text, draft: &mut Self::Draft);
}

/// Runs a job over the rest of `reader`, with at most `threads` (the value of `-j`).
///
/// `commit` gets each piece in order, with its draft if one was made, and may end the job early.
pub(crate) fn run<D: Drafter, C>(
    reader: &mut Reader,
    out: &mut Writer,
    threads: Option<u64>,
    drafter: &D,
    mut commit: C,
) -> Result<()>
where
    C: FnMut(Text, Option<&mut D::Draft>, &mut Writer) -> Result<ControlFlow<()>> + Send,
{
    let mut piece = Piece::new();
    let (mut done, mut may_start) = (0usize, true);
    while reader.next_piece(&mut piece, &mut || out.flush_lines())? {
        let text = piece.text(reader.source());
        if commit(text, None, out)?.is_break() {
            break;
        }
        done = done.saturating_add(text.bytes.len());
        if may_start && pool::is_worth_starting(threads, done, reader) {
            may_start = false;
            let file = reader.start_bulk_reading();
            if let Some(pool) = pool::start(threads) {
                return SharedJob::new(reader, file, out, drafter, commit).run(&pool, piece);
            }
        }
    }
    Ok(())
}

/// A piece on its way from the reader to its commit.
struct Slot<T> {
    piece: Piece,
    draft: T,
    is_drafted: bool,
    /// The piece's place in the order.
    ticket: u64,
}

/// The pieces in flight. There is a fixed number of slots, so memory is bounded.
struct Queue<T> {
    free: Vec<Slot<T>>,
    drafted: Vec<Slot<T>>,
    /// The ticket to be committed next.
    turn: u64,
    /// Set when a commit has ended the job.
    outcome: Option<Result<()>>,
}

struct Feed<'a, 'r> {
    reader: &'a mut Reader<'r>,
    next_ticket: u64,
    /// The ticket to be given its lines next.
    turn: u64,
    /// Set when the input has ended or failed.
    outcome: Option<Result<()>>,
}

/// What the threads share. Each reads a piece, drafts it while it is in its cache, and commits
/// whatever has become ready.
struct SharedJob<'a, 'r, 'w, D: Drafter, C> {
    source: Source<'r>,
    drafter: &'a D,
    /// The input, if threads can read it side by side.
    file: Option<File>,
    feed: Monitor<Feed<'a, 'r>>,
    queue: Monitor<Queue<D::Draft>>,
    committer: Monitor<(C, &'a mut Writer<'w>)>,
}

impl<'a, 'r, 'w, D: Drafter, C> SharedJob<'a, 'r, 'w, D, C>
where
    C: FnMut(Text, Option<&mut D::Draft>, &mut Writer) -> Result<ControlFlow<()>> + Send,
{
    fn new(
        reader: &'a mut Reader<'r>,
        file: Option<File>,
        out: &'a mut Writer<'w>,
        drafter: &'a D,
        commit: C,
    ) -> Self {
        SharedJob {
            source: reader.source(),
            drafter,
            file,
            feed: Monitor::new(Feed {
                reader,
                next_ticket: 0,
                turn: 0,
                outcome: None,
            }),
            queue: Monitor::new(Queue {
                free: Vec::new(),
                drafted: Vec::new(),
                turn: 0,
                outcome: None,
            }),
            committer: Monitor::new((commit, out)),
        }
    }

    fn run(self, pool: &rayon::ThreadPool, used_piece: Piece) -> Result<()> {
        // More slots than these only push each other out of the caches.
        let slot_count = 3 * (pool.current_num_threads() + 1) / 2;
        let fresh = (1..slot_count).map(|_| Piece::new());
        let slots = fresh.chain([used_piece]).map(|piece| Slot {
            piece,
            draft: self.drafter.new_draft(),
            is_drafted: false,
            ticket: 0,
        });
        self.queue.lock().free.extend(slots);
        pool.in_place_scope(|scope| {
            scope.spawn_broadcast(|_, _| while self.work_on_piece() {});
            while self.work_on_piece() {}
        });
        // A failed commit comes earlier in the input than a failed read.
        let committing = self.queue.lock().outcome.take();
        let reading = self.feed.lock().outcome.take();
        committing.or(reading).unwrap_or(Ok(()))
    }

    /// False if the input or the job has ended.
    fn work_on_piece(&self) -> bool {
        let Some(mut slot) = self.free_slot() else {
            return false;
        };
        let mut feed = self.feed_in_turn(&mut slot);
        let has_lines = self.read(&mut feed, &mut slot);
        feed.turn += 1;
        self.feed.announce();
        if !has_lines {
            // Another thread may be waiting for a slot in which to learn the same.
            self.queue.lock().free.push(slot);
            self.queue.announce();
            return false;
        }
        let text = slot.piece.text(self.source);
        slot.is_drafted = text.bytes.len() < LONG_PIECE;
        if slot.is_drafted {
            drop(feed);
            self.drafter.draft(text, &mut slot.draft);
        }
        self.hand_in(slot);
        true
    }

    /// Waits until `is_ready`; `None` if the job ends first.
    fn queue_when(
        &self,
        is_ready: impl Fn(&Queue<D::Draft>) -> bool,
    ) -> Option<MutexGuard<'_, Queue<D::Draft>>> {
        let queue = self
            .queue
            .lock_when(|queue| queue.outcome.is_some() || is_ready(queue));
        queue.outcome.is_none().then_some(queue)
    }

    fn free_slot(&self) -> Option<Slot<D::Draft>> {
        self.queue_when(|queue| !queue.free.is_empty())?.free.pop()
    }

    /// Gives the slot a ticket, reads its block ahead if that can be done, and awaits its turn.
    fn feed_in_turn(&self, slot: &mut Slot<D::Draft>) -> MutexGuard<'_, Feed<'a, 'r>> {
        let mut feed = self.feed.lock();
        slot.ticket = feed.next_ticket;
        feed.next_ticket += 1;
        let earlier_tickets = slot.ticket - feed.turn;
        let offset = self.file.as_ref().and_then(|_| feed.reader.file_offset());
        drop(feed);
        if let (Some(file), Some(offset)) = (&self.file, offset) {
            // Each ticket before this one is likely to take one block.
            slot.piece
                .read_ahead(file, offset + earlier_tickets * READ_SIZE as u64);
        }
        self.feed.lock_when(|feed| feed.turn == slot.ticket)
    }

    fn read(&self, feed: &mut Feed, slot: &mut Slot<D::Draft>) -> bool {
        if feed.outcome.is_some() {
            return false;
        }
        // Before waiting for a slow producer, its lines so far are answered. One of them may end
        // the job, and then no thread must be left blocked in a read.
        let mut catch_up = || {
            let turn = self.queue_when(|queue| queue.turn == slot.ticket);
            drop(turn.ok_or(Error::Deferred)?);
            self.committer.lock().1.flush_lines()
        };
        let result = feed.reader.next_piece(&mut slot.piece, &mut catch_up);
        if !matches!(result, Ok(true)) {
            feed.outcome = Some(result.map(drop));
        }
        feed.outcome.is_none()
    }

    /// Queues a piece, and commits pieces for as long as the next in order is there.
    fn hand_in(&self, slot: Slot<D::Draft>) {
        let mut queue = self.queue.lock();
        queue.drafted.push(slot);
        while queue.outcome.is_none() {
            let next = queue.drafted.iter().position(|s| s.ticket == queue.turn);
            let Some(index) = next else { return };
            let mut slot = queue.drafted.swap_remove(index);
            drop(queue);
            let result = {
                let (commit, out) = &mut *self.committer.lock();
                let draft = slot.is_drafted.then_some(&mut slot.draft);
                commit(slot.piece.text(self.source), draft, out)
            };
            if !slot.is_drafted {
                slot.piece = Piece::new();
            }
            queue = self.queue.lock();
            queue.turn += 1;
            queue.free.push(slot);
            if !matches!(result, Ok(ControlFlow::Continue(()))) {
                queue.outcome = Some(result.map(drop));
            }
            self.queue.announce();
        }
    }
}
