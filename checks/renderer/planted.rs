//! How many of the mistakes that are planted in the public projects are reported at their place.

use serde_json::{Value, json};

use crate::harness::node;
use crate::linter::{self, Finding};
use crate::oracle::READ_WHILE_DRAWING;
use crate::planting::{Mistake, Proof, mistakes_in};
use crate::project::Project;
use crate::report::{self, Score, Scores};

const LEAST_PERCENT_FOUND: usize = 95;

/// What the real tools are asked, with the mistake and without it.
fn questions(original: &Project, mistake: &Mistake) -> Option<[Value; 2]> {
    let mut both = [mistake.project.question(), original.question()];
    match &mistake.proof {
        Proof::Drawing => both.iter_mut().for_each(|it| it["line"] = json!(mistake.line.1)),
        Proof::Tile(tile) => (both[0]["tile"], both[1]["line"]) = (json!(tile), json!(u32::MAX)),
        Proof::Source => return None,
    }
    Some(both)
}

fn messages(answer: &Value) -> Vec<&str> {
    let all = answer.as_array().unwrap().iter().map(|it| it["message"].as_str().unwrap());
    all.filter(|it| !READ_WHILE_DRAWING.iter().any(|tag| it.contains(&format!("tag '{tag}'"))))
        .collect()
}

fn compiles(answer: &Value) -> bool {
    answer
        .as_array()
        .unwrap()
        .iter()
        .all(|it| it["from"] != "compiler" || it["severity"] != "error")
}

/// Keeps the mistakes of which the real tools complain. A change to a chart must leave the code sound.
fn confirmed(planted: Vec<(&Project, Mistake)>) -> Vec<(&Project, Mistake)> {
    let asked = planted.iter().filter_map(|(original, mistake)| questions(original, mistake));
    let mut answers = node::ask("renderer.js", &Vec::from_iter(asked.flatten())).into_iter();
    let mut is_confirmed = |mistake: &Mistake| {
        if matches!(mistake.proof, Proof::Source) {
            return true;
        }
        let (after, before) = (answers.next().unwrap(), answers.next().unwrap());
        let is_fair =
            compiles(&before) && (compiles(&after) || matches!(mistake.proof, Proof::Tile(_)));
        is_fair && messages(&after).iter().any(|message| !messages(&before).contains(message))
    };
    planted.into_iter().filter(|(_, mistake)| is_confirmed(mistake)).collect()
}

fn is_found(mistake: &Mistake, before: &[Finding], after: &[Finding]) -> bool {
    let is_old =
        |it: &&Finding| before.iter().any(|old| old.message == it.message && old.line == it.line);
    after.iter().filter(|it| !is_old(it)).any(|finding| finding.is_at(&mistake.line))
}

#[test]
fn mistakes_in_real_charts_and_dashboards_are_reported_at_their_place() {
    let projects = Project::public();
    let planted = projects
        .iter()
        .flat_map(|it| mistakes_in(it).into_iter().map(move |mistake| (it, mistake)));
    let planted = Vec::from_iter(planted);
    let count = planted.len();
    let kept = confirmed(planted);
    println!("\n{} of {count} planted mistakes are confirmed", kept.len());

    let before = linter::findings(&Vec::from_iter(kept.iter().map(|(original, _)| *original)));
    let after = linter::findings(&Vec::from_iter(kept.iter().map(|(_, mistake)| &mistake.project)));
    let mut scores = [Scores::new(), Scores::new()];
    for ((original, mistake), (before, after)) in kept.iter().zip(before.iter().zip(&after)) {
        let has_import = original.text().lines().any(|line| line.starts_with("import"));
        let is_found = is_found(mistake, before, after);
        scores[usize::from(has_import)].entry(mistake.kind).or_default().add(is_found);
        if !is_found {
            println!("Missed: {}:{}: {}", mistake.line.0, mistake.line.1, mistake.kind);
        }
    }
    report::print("Files without an import", &scores[0]);
    report::print("Files with an import", &scores[1]);
    for Score { all, found } in scores.iter().map(report::total) {
        assert!(
            all >= 100 && found * 100 >= all * LEAST_PERCENT_FOUND,
            "{found} of {all} are found"
        );
    }
}

#[test]
fn the_unchanged_projects_have_only_their_known_faults() {
    let files = Project::public().into_iter().flat_map(|project| project.files).collect();
    let findings = linter::findings(&[&Project { files, ..Project::default() }]).remove(0);
    let found = findings
        .iter()
        .map(|it| format!("{}:{} {}", it.line.0.rsplit('/').next().unwrap(), it.line.1, it.rule));
    let expected = [
        // This package is Publisher's own test of withheld dashboards, and of a drill to one.
        "unlisted.malloy:5 invalid-artifact",
        "w1.9.malloy:7 invalid-artifact",
        "orders.malloy:6 invalid-drill",
        "orders.malloy:15 malformed-route",
        "orders.malloy:18 malformed-route",
        "auto_recalls.malloy:2 unknown-tag",
        "imdb.malloy:34 syntax-error",
        "imdb.malloy:63 unknown-tag",
        "names.malloy:47 misspelt-tag",
        // A line chart of two dimensions and no measure.
        "apijson.malloynb:18 chart-shape",
    ];
    assert_eq!(Vec::from_iter(found), expected);
}
