//! Makes an interrupt wait for the writes that are under way.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// What shells give for Ctrl-C.
const EXIT_CODE: i32 = 130;

static WRITES: Mutex<usize> = Mutex::new(0);

// A handler may take no lock. It sets the first, and exits if it then finds the second set.
// A write clears the second and then reads the first, so one of the two always sees the other.
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);
static IS_IDLE: AtomicBool = AtomicBool::new(true);

pub struct Writing(());

/// Hold the result while a temporary file exists. Each write then cleans up after itself, and alone
/// decides whether its backup is still needed. A thread must not hold two.
pub fn postpone() -> Writing {
    static HANDLERS: Once = Once::new();
    HANDLERS.call_once(system::handle_interrupts);
    survive_size_limit();

    let mut writes = writes();
    IS_IDLE.store(false, SeqCst);
    if !IS_INTERRUPTED.load(SeqCst) {
        *writes += 1;
        return Writing(());
    }
    if *writes == 0 {
        std::process::exit(EXIT_CODE);
    }
    // The last of the other writes ends the process.
    drop(writes);
    loop {
        std::thread::park();
    }
}

impl Drop for Writing {
    fn drop(&mut self) {
        let mut writes = writes();
        *writes -= 1;
        if *writes == 0 {
            IS_IDLE.store(true, SeqCst);
            if IS_INTERRUPTED.load(SeqCst) {
                std::process::exit(EXIT_CODE);
            }
        }
    }
}

fn writes() -> MutexGuard<'static, usize> {
    WRITES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on a write past `ulimit -f` fails as on a full disk, and does not kill the process.
pub fn survive_size_limit() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(system::handle_size_limit);
}

#[cfg(unix)]
mod system {
    use std::process::{Command, Stdio};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
    use signal_hook::flag;

    use super::{AtomicBool, EXIT_CODE, IS_IDLE, IS_INTERRUPTED};

    const INTERRUPTS: [i32; 3] = [SIGHUP, SIGINT, SIGTERM];

    /// A signal that our parent has us ignore, as `nohup` does, stays ignored.
    pub fn handle_interrupts() {
        let ignored = ignored_by_status().or_else(|| ignored_by(Command::new("sh")));
        let ignored = ignored.unwrap_or_default();
        for signal in INTERRUPTS.into_iter().filter(|signal| !ignored.contains(signal)) {
            // Handlers run in this order. Registering fails only for a signal that cannot be caught.
            let _ = flag::register(signal, &IS_INTERRUPTED);
            let _ = flag::register_conditional_shutdown(signal, EXIT_CODE, &IS_IDLE);
        }
    }

    pub fn handle_size_limit() {
        static UNREAD: AtomicBool = AtomicBool::new(false);
        let _ = flag::register(SIGXFSZ, &UNREAD);
    }

    fn ignored_by_status() -> Option<Vec<i32>> {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
        let mask = u128::from_str_radix(mask.trim(), 16).ok()?;
        Some(INTERRUPTS.into_iter().filter(|signal| mask & (1 << (signal - 1)) != 0).collect())
    }

    /// For systems without `/proc`. A shell inherits the ignored signals, and cannot trap them.
    fn ignored_by(mut shell: Command) -> Option<Vec<i32>> {
        let script = INTERRUPTS.map(|it| format!("trap 'echo {it}' {it}; kill -{it} $$;")).concat();
        let output = shell.args(["-c", &script]).stdin(Stdio::null()).output().ok()?;
        if !output.status.success() {
            return None;
        }
        let output = String::from_utf8(output.stdout).ok()?;
        let trapped: Vec<i32> = output.lines().filter_map(|line| line.parse().ok()).collect();
        Some(INTERRUPTS.into_iter().filter(|signal| !trapped.contains(signal)).collect())
    }

    #[cfg(all(test, target_os = "linux"))]
    mod tests {
        use super::*;

        #[test]
        fn a_shell_tells_which_signals_are_ignored() {
            let inherited = ignored_by_status().unwrap();
            for signal in INTERRUPTS {
                let mut shell = Command::new("sh");
                shell.args(["-c", &format!("trap '' {signal}; exec sh \"$@\""), "sh"]);
                let expected =
                    INTERRUPTS.into_iter().filter(|it| *it == signal || inherited.contains(it));
                assert_eq!(ignored_by(shell), Some(expected.collect()));
            }
        }
    }
}

#[cfg(windows)]
mod system {
    use super::{EXIT_CODE, IS_IDLE, IS_INTERRUPTED, SeqCst};

    pub fn handle_interrupts() {
        let _ = ctrlc::set_handler(|| {
            IS_INTERRUPTED.store(true, SeqCst);
            if IS_IDLE.load(SeqCst) {
                std::process::exit(EXIT_CODE);
            }
        });
    }

    pub fn handle_size_limit() {}
}
