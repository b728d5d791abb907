//! Catches a failed assertion without printing it, since shrinking causes hundreds.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

#[derive(Debug)]
pub struct Panic {
    pub location: String,
    pub message: String,
}

thread_local! {
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
    static CAUGHT: RefCell<Option<Panic>> = const { RefCell::new(None) };
}

pub fn catch<T>(action: impl FnOnce() -> T) -> Result<T, Panic> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        // All threads share the hook, and the other tests' panics must still show.
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| match IS_CATCHING.get() {
            true => CAUGHT.set(Some(Panic {
                location: info.location().map(ToString::to_string).unwrap_or_default(),
                message: info.to_string(),
            })),
            false => usual(info),
        }));
    });
    let was_catching = IS_CATCHING.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(action));
    IS_CATCHING.set(was_catching);
    outcome.map_err(|payload| CAUGHT.take().unwrap_or_else(|| panic::resume_unwind(payload)))
}
