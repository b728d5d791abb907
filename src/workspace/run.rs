//! Works on many files at once, and keeps one file's panic from the others.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use rayon::prelude::*;
use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

/// Far more than the deepest tree within the limits needs. Untouched pages cost nothing.
pub const STACK_BYTES: usize = 64 << 20;

/// `None` if the system has room for too few threads. The caller's own then does the work.
static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(start_pool);

fn start_pool() -> Option<ThreadPool> {
    if has_little_address_space() {
        return None;
    }
    // With 0, rayon chooses.
    let mut wanted = 0;
    loop {
        let mut started = Vec::new();
        let start = |worker: ThreadBuilder| {
            started
                .push(std::thread::Builder::new().stack_size(STACK_BYTES).spawn(|| worker.run())?);
            Ok(())
        };
        if let Ok(pool) = ThreadPoolBuilder::new().num_threads(wanted).spawn_handler(start).build()
        {
            return Some(pool);
        }
        // Half leaves room for the threads that write.
        wanted = started.len() / 2;
        for ending in started {
            let _ = ending.join();
        }
        if wanted < 2 {
            return None;
        }
    }
}

/// The results in the order of `items`. An error is the message of a panic.
pub fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
) -> Vec<Result<R, String>> {
    let guarded = |item: &T| guard(|| work(item));
    match pool_for(items.len()) {
        Some(pool) => pool.install(|| items.par_iter().with_max_len(8).map(guarded).collect()),
        None => items.iter().map(guarded).collect(),
    }
}

/// For work whose parts belong together, so that one panic ends all of it.
pub fn map_in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    match pool_for(items.len()) {
        Some(pool) => pool.install(|| items.par_iter().map(&work).collect()),
        None => items.iter().map(work).collect(),
    }
}

fn pool_for(count: usize) -> Option<&'static ThreadPool> {
    let is_in_pool = rayon::current_thread_index().is_some();
    if count > 1 && !is_in_pool { POOL.as_ref() } else { None }
}

/// Whether `ulimit -v` leaves too little room for a file at the limits on every core.
#[cfg(target_os = "linux")]
fn has_little_address_space() -> bool {
    const BYTES_FOR_A_FILE: u64 = 2_000_000 << 10;
    let cores = std::thread::available_parallelism().map_or(1, usize::from) as u64;
    let cap = rustix::process::getrlimit(rustix::process::Resource::As).current;
    cap.is_some_and(|cap| cap < cores * BYTES_FOR_A_FILE)
}

#[cfg(not(target_os = "linux"))]
fn has_little_address_space() -> bool {
    false
}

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
        let results = super::in_parallel(&[1, 0, 2], |&divisor| 10 / divisor);
        assert_eq!((&results[0], &results[2]), (&Ok(10), &Ok(5)));
        assert!(results[1].as_ref().unwrap_err().contains("divide by zero"));
    }
}
