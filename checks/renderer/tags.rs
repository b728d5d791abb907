//! Compares `motly eval` with the tags that Malloy's compiler gives each object.

use serde_json::{Value, json};

use crate::TRIALS;
use crate::harness::node;
use crate::linter;
use crate::project::Project;
use crate::recipe::Sort;

#[derive(Default)]
struct Tally {
    projects: usize,
    /// Objects to which the compiler gives tags, and motly the same.
    same: usize,
    /// The same, where motly says that it cannot tell.
    unknown: usize,
    /// Those whose tags only Publisher can read.
    for_publisher: usize,
    wrong: Vec<String>,
}

/// Whether the entries say that the path, or what holds it, has more than they show.
fn is_unknown(entries: &Value, path: &str) -> bool {
    let has = |path: &str, what: &str| {
        entries[path]["unknown"].as_array().is_some_and(|it| it.contains(&json!(what)))
    };
    let mut holders = path.match_indices('.').map(|(at, _)| &path[..at]);
    has(path, "tags")
        || (entries[path].is_null() && holders.any(|it| has(it, "fields") || has(it, "tags")))
}

fn tally(projects: &[&Project]) -> Tally {
    let answers = node::ask("tags.js", &Vec::from_iter(projects.iter().map(|it| it.question())));
    let (sandbox, mut tally) = (linter::holding(projects), Tally::default());
    for (index, (project, answer)) in projects.iter().zip(answers).enumerate() {
        let Some(real) = answer.as_object() else { continue };
        tally.projects += 1;
        let entries = sandbox.run(&format!("eval {index}/{}", project.entry)).exits(0).json();
        for (path, tags) in real {
            // A column is not listed, and has no tags.
            let ours = entries[path].get("tags").cloned().unwrap_or(json!({}));
            // Malloy discards a line with `givens { A=f'x' }`, which Publisher and motly read.
            if project.text().contains("=f'") && ours["artifact"]["givens"].is_object() {
                tally.for_publisher += 1;
            } else if ours == *tags {
                tally.same += usize::from(ours != json!({}));
            } else if is_unknown(&entries, path) {
                tally.unknown += 1;
            } else {
                let text = if project.entry.contains('/') {
                    String::new()
                } else {
                    Vec::from_iter(project.files.values().cloned()).join("----\n")
                };
                tally.wrong.push(format!(
                    "{} {path}: Malloy has {tags}, and motly {ours}\n{text}",
                    project.entry
                ));
            }
        }
    }
    tally
}

#[track_caller]
fn check(title: &str, projects: &[&Project], least_percent_known: usize) {
    let Tally { projects: compiled, same, unknown, for_publisher, wrong } = tally(projects);
    println!(
        "\n{title}: {compiled} of {} compile. Of their objects with tags, {same} are the same, {unknown} unknown, {for_publisher} as Publisher reads them, and {} wrong",
        projects.len(),
        wrong.len()
    );
    assert!(wrong.is_empty(), "{}", wrong[..wrong.len().min(12)].join("\n"));
    assert!(
        compiled * 10 >= projects.len() * 9
            && same * 100 >= (same + unknown).max(1) * least_percent_known
    );
}

#[test]
fn eval_gives_the_tags_of_the_public_projects() {
    check("Public files", &Vec::from_iter(&Project::public()), 95);
}

#[test]
fn eval_gives_the_tags_of_generated_projects() {
    let right = TRIALS.iter().filter(|trial| trial.recipe.sort == Sort::Right);
    check("Generated projects", &Vec::from_iter(right.take(400).map(|trial| &trial.project)), 95);
}
