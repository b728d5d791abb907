//! Works on many files at once, and keeps one file's panic from the others.

use std::num::NonZero;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use rayon::prelude::*;
use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

use crate::workers::{Job, Workers};

/// Far more than the deepest tree within the limits needs. Untouched pages cost nothing.
pub const STACK_BYTES: usize = 64 << 20;
const THREADS_VARIABLE: &str = "MOTLY_THREADS";

/// For the pieces of a large file, whether or not other files are being worked on.
pub const WORKERS: Workers = Workers(share_out);

/// With `None`, the caller's own does the work.
static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(start_pool);

/// How many threads the user allows, if they have said so.
pub fn thread_setting() -> Result<Option<NonZero<usize>>, String> {
    let number = |name: &str| std::env::var(name).ok()?.trim().parse().ok();
    let is_set = std::env::var_os(THREADS_VARIABLE).is_some_and(|value| !value.is_empty());
    match number(THREADS_VARIABLE) {
        Some(count) => Ok(Some(count)),
        None if is_set => Err(format!("`{THREADS_VARIABLE}` must be a whole number from 1 up")),
        None => Ok(number("RAYON_NUM_THREADS")),
    }
}

fn start_pool() -> Option<ThreadPool> {
    let cores = || std::thread::available_parallelism().ok();
    let allowed = thread_setting().ok().flatten().or_else(cores)?.get();
    let mut wanted = allowed.min(threads_that_fit_in_memory());
    while wanted > 1 {
        let mut started = Vec::new();
        let start = |worker: ThreadBuilder| {
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
            started.push(thread.spawn(|| worker.run())?);
            Ok(())
        };
        let builder = ThreadPoolBuilder::new().num_threads(wanted).spawn_handler(start);
        if let Ok(pool) = builder.build() {
            return Some(pool);
        }
        // Half leaves room for the threads that only wait, as for a signal.
        wanted = started.len() / 2;
        for ending in started {
            let _ = ending.join();
        }
    }
    None
}

/// How many files at the limits `ulimit -v` has room for.
#[cfg(target_os = "linux")]
fn threads_that_fit_in_memory() -> usize {
    const BYTES_FOR_A_FILE: u64 = 2_000_000 << 10;
    let cap = rustix::process::getrlimit(rustix::process::Resource::As).current;
    cap.map_or(usize::MAX, |cap| (cap / BYTES_FOR_A_FILE) as usize)
}

#[cfg(not(target_os = "linux"))]
fn threads_that_fit_in_memory() -> usize {
    usize::MAX
}

fn share_out(count: usize, job: Job) {
    match POOL.as_ref() {
        Some(pool) => pool.install(|| (0..count).into_par_iter().for_each(job)),
        None => (0..count).for_each(job),
    }
}

/// The results in the order of `items`. Within such work, further work stays on its thread.
pub fn map_in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let is_in_pool = rayon::current_thread_index().is_some();
    if items.len() > 1
        && !is_in_pool
        && let Some(pool) = POOL.as_ref()
    {
        return pool.install(|| items.par_iter().with_max_len(8).map(&work).collect());
    }
    items.iter().map(work).collect()
}

/// An error is the message of a panic.
pub fn guard<R>(work: impl FnOnce() -> R) -> Result<R, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let message = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        format!(
            "internal error: {}; this is a bug in motly, please report it",
            crate::text::clip(message.unwrap_or("a panic"), 200)
        )
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_stays_with_its_item() {
        let results = super::map_in_parallel(&[1, 0, 2], |&divisor| super::guard(|| 10 / divisor));
        assert_eq!((&results[0], &results[2]), (&Ok(10), &Ok(5)));
        assert!(results[1].as_ref().unwrap_err().contains("divide by zero"));
    }
}
