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
        // This fails, and changes nothing, if our parent has us ignore a signal, as `nohup` does.
        let _ = ctrlc::try_set_handler(|| {
            let _no_more_writes = WRITES.write();
            std::process::exit(EXIT_CODE);
        });
    });
    WRITES.read().unwrap_or_else(PoisonError::into_inner)
}
