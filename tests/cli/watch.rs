use std::io::{BufRead, BufReader};

use crate::harness::sandbox::Sandbox;

#[test]
fn watch_runs_again_when_a_file_the_configuration_a_schema_or_a_layer_changes() {
    let sandbox = Sandbox::with(&[("a.motly", "#! url=\"s.txt\"\na\n"), ("s.txt", "ADDITIONAL")]);
    let mut watcher = sandbox.command("lint --watch").spawn().unwrap();
    let (sender, lines) = std::sync::mpsc::channel();
    let stderr = BufReader::new(watcher.stderr.take().unwrap());
    std::thread::spawn(move || {
        stderr.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    let sees = |text: &str| {
        std::iter::from_fn(|| lines.recv_timeout(std::time::Duration::from_secs(60)).ok())
            .any(|line| line.contains(text))
    };
    let steps = [
        ("b.motly", "b = true", "1 warning"),
        ("s.txt", "REQUIRED { a  z }", "1 error"),
        ("motly-config.motly", "x", "not valid"),
        ("motly-config.motly", "", "3 files"),
        ("motly-config.motly", "stacks.s.layers = [\"a.motly\", \"d/.*\"]", "1 error"),
        ("d/.layer", "z", "4 files checked: 1 warning"),
        ("d/.layer", "z  -a", "1 error"),
    ];
    let saw_all = sees("no findings")
        && steps.iter().all(|(name, content, expected)| {
            sandbox.write(name, content);
            sees(expected)
        });
    watcher.kill().unwrap();
    watcher.wait().unwrap();
    assert!(saw_all);
    sandbox.run("lint --watch -").exits(2);
}
