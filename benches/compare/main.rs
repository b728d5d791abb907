//! `cargo bench` prints the tables of docs/performance.md.
//! `cargo bench -- NAME` prints one of them; `main` lists the names.

#[path = "../../src/allocator.rs"]
mod allocator;
mod corpus;
#[path = "../../tests/harness/mod.rs"]
mod harness;
mod imports;
mod languages;
mod measure;
mod peers;
mod repository;
mod shapes;
mod stacks;
mod waiting;

use std::path::Path;
use std::time::Instant;

use harness::client;
use serde_json::json;

const MOTLY: &str = env!("CARGO_BIN_EXE_motly");

fn main() {
    // The bare parse gets the same allocator as motly, so the ratio shows only the work on top.
    allocator::set_up();
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match &arguments[..] {
        [role] if role == "bare-parse" => return peers::bare_parse(),
        [role, program, rest @ ..] if role == "measure" => {
            return measure::measure_child(program, rest);
        }
        _ => {}
    }
    let chosen: Vec<&String> =
        arguments.iter().filter(|argument| !argument.starts_with("--")).collect();
    let parts = [
        ("peers", peers::run as fn(&Path)),
        ("repository", repository::run),
        ("languages", languages::run),
        ("imports", imports::run),
        ("memory", languages::memory),
        ("hostile", shapes::hostile),
        ("scaling", shapes::scaling),
        ("stacks", stacks::run),
        ("hooks", waiting::hooks),
        ("rewrites", waiting::rewrites),
        ("server", server),
    ];
    for (_, part) in parts
        .iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|chosen| *chosen == name))
    {
        part(tempfile::tempdir().unwrap().path());
    }
}

/// From sending one keystroke to receiving the diagnostics for it.
fn server(scratch: &Path) {
    let text = formatted_sample(scratch, 200);
    let mut client = client::Client::start(&[], &[]);
    client.open("a.motly", &text);
    measure::heading(&[
        &format!("An edit in {} lines, to diagnostics", text.lines().count()),
        "Milliseconds",
        "Aim, at most",
    ]);
    for (what, inserted) in [("A valid edit", " "), ("An edit that breaks the syntax", "[")] {
        let times = (0..41).map(|round| {
            let line = 100 * round + 1;
            let start = Instant::now();
            let diagnostics = client.change(
                json!([{ "range": client::range((line, 0), (line, 0)), "text": inserted }]),
            );
            let elapsed = start.elapsed();
            assert_eq!(diagnostics == json!([]), inserted == " ");
            client.change(json!([{ "range": client::range((line, 0), (line, 1)), "text": "" }]));
            elapsed.as_secs_f64() * 1e3
        });
        measure::report_target(what, measure::median(times.collect()), 50.0);
    }
    edit_under_tenants(&formatted_sample(&scratch.join("smaller"), 50));
    edit_under_tenants(&text);
}

fn formatted_sample(folder: &Path, size: usize) -> String {
    corpus::write(folder, 1, size);
    let text = std::fs::read_to_string(folder.join("motly/group_0/0.motly")).unwrap();
    motly::format(&text, &Default::default()).unwrap()
}

/// Each keystroke has every tenant evaluated and checked.
fn edit_under_tenants(base: &str) {
    let config = "stacks.t { layers = [\"base.motly\"]  each = \"tenants/*.motly\" }";
    let mut client =
        client::Client::start(&[("motly-config.motly", config), ("base.motly", base)], &[]);
    for tenant in 0..100 {
        client.sandbox.write(format!("tenants/{tenant}.motly"), format!("tenant = {tenant}\n"));
    }
    client.open("base.motly", base);
    let times = (0..41).map(|_| {
        let start = Instant::now();
        let diagnostics =
            client.change(json!([{ "range": client::range((1, 0), (1, 0)), "text": " " }]));
        assert_eq!(diagnostics, json!([]));
        start.elapsed().as_secs_f64() * 1e3
    });
    let median = measure::median(times.collect());
    let what =
        format!("A valid edit, in a base of {} lines under 100 tenants", base.lines().count());
    measure::report_target(&what, median, 50.0);
}
