//! Takes the writes of a large run off its threads, so that no core waits for the disk.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, SendError, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::{Replacement, replace, replace_all};
use crate::workspace::FileError;

/// A run that is killed leaves at most one batch of temporary files for each of them.
const WRITERS: usize = 3;
/// A smaller run would spend more on the threads than they save.
const MIN_FILES: usize = 16;
/// Enough for one flush to cover them. With a flush for each file, a rewrite takes twice as long.
const MAX_BATCH: usize = super::flush::MIN_BATCH;
/// Larger files are written at once, which bounds the memory of those that wait.
const MAX_QUEUED_BYTES: usize = 128 << 10;

type Failure = (PathBuf, FileError);

pub struct Writer(Option<SyncSender<Replacement>>);

impl Writer {
    /// It has written each file by the time that it returns.
    pub const IMMEDIATE: Self = Self(None);

    /// If the write is put off, its failure is among those of [`with_writer`].
    pub fn replace(&self, replacement: Replacement) -> Result<(), FileError> {
        let size = replacement.old.len().max(replacement.new.len());
        match self.0.as_ref().filter(|_| size <= MAX_QUEUED_BYTES) {
            Some(queue) => queue.send(replacement).or_else(|SendError(it)| replace(&it)),
            None => replace(&replacement),
        }
    }
}

/// Runs `work`, which may write up to `file_count` files, and waits until they are written.
pub fn with_writer<R>(
    file_count: usize,
    work: impl FnOnce(&Writer) -> R,
) -> (R, FxHashMap<PathBuf, FileError>) {
    if file_count < MIN_FILES || !may_open_many_files() {
        return (work(&Writer::IMMEDIATE), FxHashMap::default());
    }
    let batch_size = (file_count / WRITERS).min(MAX_BATCH);
    let (sender, receiver) = mpsc::sync_channel(batch_size);
    // If no thread starts, the last of these is dropped, and the writer writes at once.
    let receivers = std::iter::repeat_n(Arc::new(Mutex::new(receiver)), WRITERS);
    std::thread::scope(|scope| {
        let threads = Vec::from_iter(receivers.filter_map(|receiver| {
            let drain = move || drain(&receiver, batch_size);
            std::thread::Builder::new().spawn_scoped(scope, drain).ok()
        }));
        let result = work(&Writer(Some(sender)));
        let failures = threads.into_iter().flat_map(|thread| {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        (result, failures.collect())
    })
}

fn drain(receiver: &Mutex<Receiver<Replacement>>, batch_size: usize) -> Vec<Failure> {
    let mut failures = Vec::new();
    loop {
        let queue = receiver.lock().unwrap_or_else(PoisonError::into_inner);
        let batch = Vec::from_iter(queue.iter().take(batch_size));
        drop(queue);
        if batch.is_empty() {
            return failures;
        }
        let outcomes = replace_all(&batch).into_iter().zip(batch);
        failures.extend(outcomes.filter_map(|(outcome, it)| Some((it.path, outcome.err()?))));
    }
}

/// Each temporary file stays open, for its lock, until it is renamed.
#[cfg(unix)]
fn may_open_many_files() -> bool {
    use rustix::process::{Resource, getrlimit};
    let needed = 3 * WRITERS * MAX_BATCH;
    getrlimit(Resource::Nofile).current.is_none_or(|limit| limit >= needed as u64)
}

#[cfg(not(unix))]
fn may_open_many_files() -> bool {
    true
}
