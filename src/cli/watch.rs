//! Runs a command again whenever a file that it depends on changes.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use super::console::Console;
use super::file_arguments::FileArguments;
use super::setup::new_workspace;
use super::status::{Outcome, Status};
use crate::workspace::{Overrides, Snapshot, Workspace};

/// Polling also works on network and container mounts, where change events do not arrive.
const MIN_POLL_INTERVAL: Duration = Duration::from_millis(200);

/// `run` gets a new workspace each time, whose graph then says what to watch.
pub fn forever(
    files: &FileArguments,
    overrides: &Overrides,
    console: &Console,
    run: impl Fn(&mut Workspace),
) -> Outcome {
    if files.reads_stdin() {
        return Err(console.fail("`--watch` cannot watch standard input"));
    }
    loop {
        let before = snapshot(files, overrides, console)?;
        if std::io::stdout().is_terminal() {
            console.bytes(b"\x1b[2J\x1b[H");
        }
        let mut workspace = new_workspace(overrides.clone(), console)?;
        run(&mut workspace);
        console.summary("Watching for changes; press Ctrl-C to stop");
        loop {
            let start = Instant::now();
            if workspace.disk.is_stale() || snapshot(files, overrides, console)? != before {
                break;
            }
            // A huge tree is polled less often, so that watching stays cheap.
            std::thread::sleep(MIN_POLL_INTERVAL.max(start.elapsed() * 10));
        }
    }
}

/// The files that a run would check now.
fn snapshot(
    files: &FileArguments,
    overrides: &Overrides,
    console: &Console,
) -> Result<Snapshot, Status> {
    let mut workspace = new_workspace(overrides.clone(), console)?;
    if workspace.load_named_config().is_err() {
        return Ok(Snapshot::new());
    }
    Ok(files.discover(&workspace).snapshot())
}
