//! Makes an interrupt wait for the writes that are under way.

use std::sync::{Once, PoisonError, RwLock, RwLockReadGuard};

/// What shells give for Ctrl-C.
const EXIT_CODE: i32 = 130;

static WRITES: RwLock<()> = RwLock::new(());

/// Hold this while a temporary file exists. Each write then cleans up after itself, and alone
/// decides whether its backup is still needed. A thread must not hold two.
pub fn postpone() -> RwLockReadGuard<'static, ()> {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // This fails, and changes nothing, if our parent has us ignore any of its signals.
        if ctrlc::try_set_handler(exit_after_writes).is_err() {
            #[cfg(unix)]
            handle_termination();
        }
    });
    WRITES.read().unwrap_or_else(PoisonError::into_inner)
}

fn exit_after_writes() {
    let _no_more_writes = WRITES.write();
    std::process::exit(EXIT_CODE);
}

/// Under `nohup`, or in a script's background, this is the signal that still stops a run.
#[cfg(unix)]
fn handle_termination() {
    let (is_listening, wait) = std::sync::mpsc::channel::<()>();
    // The thread comes first, since a signal that nobody waited for would be lost.
    let _ = std::thread::Builder::new().spawn(move || {
        let signals = signal_hook::iterator::Signals::new([signal_hook::consts::SIGTERM]);
        drop(is_listening);
        if signals.is_ok_and(|mut signals| signals.forever().next().is_some()) {
            exit_after_writes();
        }
    });
    let _ = wait.recv();
}
