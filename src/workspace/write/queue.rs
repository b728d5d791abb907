//! Gathers the writes of a run into batches, since one flush can cover a batch.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::flush::MIN_BATCH;
use super::{Replacement, replace, replace_all};
use crate::workspace::error::FileError;
use crate::workspace::run::map_in_parallel;

/// A run that is killed leaves the temporary files of at most this many batches.
const BATCHES_AT_ONCE: usize = 3;
/// Larger files are written at once, which bounds the memory of those that wait.
const MAX_QUEUED_BYTES: usize = 128 << 10;

/// The thread that fills a batch writes it. The default writes each file at once.
#[derive(Default)]
pub struct Writer {
    is_batching: bool,
    queue: Mutex<Queue>,
    /// Each batch that is being written holds one.
    turns: [Mutex<()>; BATCHES_AT_ONCE],
}

#[derive(Default)]
struct Queue {
    waiting: Vec<Replacement>,
    batches: usize,
    failures: FxHashMap<PathBuf, FileError>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Writer {
    pub fn batching() -> Self {
        Self { is_batching: may_open_many_files(), ..Self::default() }
    }

    /// If the write is put off, its failure is among those of [`Self::finish`].
    pub fn replace(&self, replacement: Replacement) -> Result<(), FileError> {
        let size = replacement.old.len().max(replacement.new.len());
        if !self.is_batching || size > MAX_QUEUED_BYTES {
            return replace(&replacement);
        }
        let mut queue = lock(&self.queue);
        queue.waiting.push(replacement);
        if queue.waiting.len() < MIN_BATCH {
            return Ok(());
        }
        let batch = std::mem::take(&mut queue.waiting);
        queue.batches += 1;
        let turn = &self.turns[queue.batches % BATCHES_AT_ONCE];
        drop(queue);

        let _turn = lock(turn);
        let outcomes = replace_all(&batch);
        self.note_failures(batch, outcomes);
        Ok(())
    }

    /// Writes what is still waiting, and gives the failures of all the writes that were put off.
    pub fn finish(self) -> FxHashMap<PathBuf, FileError> {
        let rest = std::mem::take(&mut lock(&self.queue).waiting);
        let outcomes = map_in_parallel(&rest, replace);
        self.note_failures(rest, outcomes);
        std::mem::take(&mut lock(&self.queue).failures)
    }

    fn note_failures(&self, batch: Vec<Replacement>, outcomes: Vec<Result<(), FileError>>) {
        for (replacement, outcome) in batch.into_iter().zip(outcomes) {
            if let Err(error) = outcome {
                lock(&self.queue).failures.insert(replacement.path, error);
            }
        }
    }
}

/// Each temporary file stays open, for its lock, until it is renamed.
#[cfg(unix)]
fn may_open_many_files() -> bool {
    use rustix::process::{Resource, getrlimit};
    let needed = 3 * BATCHES_AT_ONCE * MIN_BATCH;
    getrlimit(Resource::Nofile).current.is_none_or(|limit| limit >= needed as u64)
}

#[cfg(not(unix))]
fn may_open_many_files() -> bool {
    true
}
