//! Gathers the writes of a run into batches, since one flush can cover a batch.

use std::collections::VecDeque;
use std::panic::resume_unwind;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use rustc_hash::FxHashMap;

use super::flush::MIN_BATCH;
use super::{Replacement, replace, replace_all};
use crate::workspace::error::FileError;
use crate::workspace::run::{map_in_parallel, thread_setting};

/// A run that is killed leaves the temporary files of at most this many batches.
const BATCHES_AT_ONCE: usize = 3;
/// Larger files are written at once, which bounds the memory of those that wait.
const MAX_QUEUED_BYTES: usize = 128 << 10;

type Failures = Vec<(PathBuf, FileError)>;

/// The default writes each file at once.
#[derive(Default)]
pub struct Writer {
    is_batching: bool,
    queue: Mutex<Queue>,
}

#[derive(Default)]
struct Queue {
    waiting: Vec<Replacement>,
    /// A thread for each batch that is being written, the oldest first. They mostly wait for the disk.
    writing: VecDeque<JoinHandle<Failures>>,
    failures: Failures,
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
        let mut queue = self.queue.lock().unwrap_or_else(PoisonError::into_inner);
        queue.waiting.push(replacement);
        if queue.waiting.len() == MIN_BATCH {
            queue.start_batch();
        }
        Ok(())
    }

    /// Writes what is still waiting, and gives the failures of all the writes that were put off.
    pub fn finish(self) -> FxHashMap<PathBuf, FileError> {
        let mut queue = self.queue.into_inner().unwrap_or_else(PoisonError::into_inner);
        queue.wait_for_all_but(0);
        let outcomes = map_in_parallel(&queue.waiting, replace);
        failures_in(&queue.waiting, outcomes).into_iter().chain(queue.failures).collect()
    }
}

impl Queue {
    fn start_batch(&mut self) {
        self.wait_for_all_but(BATCHES_AT_ONCE - 1);
        let batch = Arc::new(std::mem::take(&mut self.waiting));
        let write = move || failures_in(&batch, replace_all(&batch));
        // A user who has bounded the threads gets no further one.
        if thread_setting() == Ok(None)
            && let Ok(thread) = std::thread::Builder::new().spawn(write.clone())
        {
            return self.writing.push_back(thread);
        }
        self.failures.extend(write());
    }

    fn wait_for_all_but(&mut self, count: usize) {
        let surplus = self.writing.len().saturating_sub(count);
        for thread in self.writing.drain(..surplus) {
            self.failures.extend(thread.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
    }
}

fn failures_in(batch: &[Replacement], outcomes: Vec<Result<(), FileError>>) -> Failures {
    let failed = batch.iter().zip(outcomes).filter_map(|(it, outcome)| Some((it, outcome.err()?)));
    failed.map(|(replacement, error)| (replacement.path.clone(), error)).collect()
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
