//! Runs a command again whenever a file that it depends on changes.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::batch::{FileArguments, current_folder};
use super::{Console, Outcome};
use crate::workspace::consulted::{Stamp, stamp};
use crate::workspace::{Location, Overrides, Workspace};

/// Polling also works on network and container mounts, where change events do not arrive.
const MIN_POLL_INTERVAL: Duration = Duration::from_millis(200);

/// `run` gives the workspace that it used, which knows the schemas that were read.
pub fn forever(
    files: &FileArguments,
    console: &Console,
    run: impl Fn() -> Option<Workspace>,
) -> Outcome {
    if files.locations().iter().any(Location::is_stdin) {
        return Err(console.fail("`--watch` cannot watch standard input"));
    }
    let folder = current_folder(console)?;
    loop {
        let before = snapshot(files, &folder);
        if std::io::stdout().is_terminal() {
            console.bytes(b"\x1b[2J\x1b[H");
        }
        let workspace = run();
        console.summary("Watching for changes; press Ctrl-C to stop");
        loop {
            let start = Instant::now();
            if snapshot(files, &folder) != before
                || workspace.as_ref().is_some_and(Workspace::is_stale)
            {
                break;
            }
            // A huge tree is polled less often, so that watching stays cheap.
            std::thread::sleep(MIN_POLL_INTERVAL.max(start.elapsed() * 10));
        }
    }
}

/// The files that a run would check now, and the configurations that keep it from starting.
fn snapshot(files: &FileArguments, folder: &std::path::Path) -> Vec<(PathBuf, Stamp)> {
    let mut paths: Vec<PathBuf> = files.config.iter().cloned().collect();
    if let Ok(workspace) = Workspace::new(folder.to_owned(), files.overrides(Overrides::default()))
    {
        let discovery = files.discover(&workspace);
        paths.extend(discovery.tasks.iter().map(|task| task.location.path().to_owned()));
        paths.extend(discovery.config_errors.iter().map(|error| error.name().into()));
    }
    paths.into_iter().map(|path| (path.clone(), stamp(&path))).collect()
}
