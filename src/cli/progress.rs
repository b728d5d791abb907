//! A progress bar, which appears on a terminal once a run has lasted a second.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

/// Runs `work`, which calls its argument once for each of the `total` files.
pub fn with_progress<R>(total: usize, work: impl FnOnce(&(dyn Fn() + Sync)) -> R) -> R {
    if !std::io::stderr().is_terminal() {
        return work(&|| {});
    }
    let style = ProgressStyle::with_template("{spinner} {wide_bar} {pos}/{len} files")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::with_draw_target(Some(total as u64), ProgressDrawTarget::hidden())
        .with_style(style);
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let shown = bar.clone();
        // If the thread cannot start, the run has no bar.
        let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
            if ended.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    shown.tick();
                }
                shown.finish_and_clear();
            }
        });
        // Dropping it, also in a panic, ends the other thread.
        let _running = running;
        work(&|| bar.inc(1))
    })
}
