//! Compares `lint` and `eval` with Malloy's compiler and renderer: on seeded random projects, on the
//! public projects, and on the labelled cases beside them. Needs Chromium, and `npm ci` in `checks/node`.

#[path = "../../tests/harness/mod.rs"]
mod harness;

mod cases;
mod chance;
mod drawn;
mod layout;
mod linter;
mod model;
mod oracle;
mod planted;
mod planting;
mod project;
mod recipe;
mod report;
mod right;
mod slips;
mod tags;
mod traps;
mod trial;
mod write;

use std::sync::LazyLock;

use recipe::Sort;
use report::{Score, offence};
use trial::Trial;

const USUAL_COUNT: u64 = 3000;
const LEAST_PERCENT_FOUND: usize = 95;

static TRIALS: LazyLock<Vec<Trial>> =
    LazyLock::new(|| trial::run(harness::property::seeds(USUAL_COUNT)));

#[track_caller]
fn forbid(title: &str, offends: impl Fn(&Trial) -> bool) {
    if let Some(report) = offence(title, &TRIALS, offends) {
        panic!("{report}");
    }
}

#[test]
fn lint_finds_what_malloy_complains_of() {
    let scores = report::by_message(&TRIALS, false);
    report::print("Messages that need no column type", &scores);
    report::print("Messages that need a column type", &report::by_message(&TRIALS, true));
    let misses = |trial: &Trial| {
        trial
            .distinct_complaints()
            .any(|complaint| !complaint.needs_type && !trial.finds(complaint))
    };
    if let Some(report) = offence("Missed", &TRIALS, misses) {
        println!("\n{report}");
    }
    let Score { all, found } = report::total(&scores);
    assert!(found * 100 >= all * LEAST_PERCENT_FOUND, "only {found} of {all} are found");
}

#[test]
fn lint_finds_the_silent_traps() {
    let scores = report::by_recipe(&TRIALS, Sort::Trap);
    report::print("Traps", &scores);
    let Score { all, found } = report::total(&scores);
    let missed = offence("Missed", &TRIALS, |it| it.recipe.sort == Sort::Trap && !it.is_found());
    assert!(found * 100 >= all * LEAST_PERCENT_FOUND, "{}", missed.unwrap());
}

#[test]
fn a_right_model_has_no_finding() {
    forbid("False alarms", |trial| trial.recipe.sort == Sort::Right && !trial.findings.is_empty());
}

#[test]
fn an_error_needs_a_complaint_or_a_trap() {
    forbid("Errors where Malloy is content", |trial| {
        trial.has_error() && trial.complaints.is_empty() && trial.recipe.sort != Sort::Trap
    });
}

/// A loud slip that draws no complaint would mean that its tag never reached the query.
#[test]
fn malloy_judges_each_model_as_the_generator_meant_it() {
    forbid("The generator is wrong", |trial| match trial.recipe.sort {
        Sort::Right | Sort::Harmless => !trial.complaints.is_empty(),
        Sort::Loud => trial.complaints.is_empty(),
        Sort::Trap => false,
    });
}

#[test]
fn there_are_enough_models_of_each_sort() {
    assert!(!TRIALS.is_empty());
    // In a shortened run, chance decides the shares.
    if (TRIALS.len() as u64) < USUAL_COUNT {
        return;
    }
    for recipe in model::RIGHT.iter().chain(model::SLIPS.iter()) {
        let count = TRIALS.iter().filter(|trial| std::ptr::eq(trial.recipe, recipe)).count();
        assert!(count >= 3, "only {count} models of `{}`", recipe.name);
    }
    for (sort, least) in [(Sort::Right, 35), (Sort::Loud, 40), (Sort::Trap, 5), (Sort::Harmless, 3)]
    {
        let count = report::total(&report::by_recipe(&TRIALS, sort)).all;
        assert!(count * 100 >= TRIALS.len() * least, "fewer than {least}% are {sort:?}: {count}");
    }
    let with_imports = TRIALS.iter().filter(|trial| trial.project.files.len() > 1).count();
    assert!((30..70).contains(&(with_imports * 100 / TRIALS.len())), "{with_imports} have imports");
    let kinds = report::by_message(&TRIALS, false).len();
    assert!(kinds >= 35, "Malloy gave only {kinds} kinds of message");
}
