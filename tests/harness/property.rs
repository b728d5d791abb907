//! Tries assertions on seeded random texts, and shrinks a text that fails them.
//!
//! `MOTLY_TEST_CASES` sets the number of cases, and `MOTLY_SEED` the first seed.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ops::Range;

use super::panics::{Panic, catch};
use super::shrink::{shrink, shrink_text};

/// Few enough file names for one command line, on any system.
pub const BATCH_SIZE: usize = 1000;

pub struct Property<'g> {
    generate: Box<dyn Fn(u64) -> String + 'g>,
    usual_count: u64,
    seeds: Range<u64>,
    batch_size: usize,
    most_skipped_percent: usize,
    least_percents: Vec<(&'static str, usize)>,
}

#[derive(Clone)]
pub struct Case {
    pub seed: u64,
    pub text: String,
    skipped_because: Cell<Option<&'static str>>,
    labels: RefCell<Vec<String>>,
}

/// The seeds of a run that has `usual_count` cases unless the environment says otherwise.
pub fn seeds(usual_count: u64) -> Range<u64> {
    let setting = |name: &str| {
        let value = std::env::var(name).ok()?;
        Some(value.parse::<u64>().unwrap_or_else(|error| panic!("{name}: {error}")))
    };
    let first = setting("MOTLY_SEED").unwrap_or(0);
    first..first + setting("MOTLY_TEST_CASES").unwrap_or(usual_count)
}

impl<'g> Property<'g> {
    pub fn new(usual_count: u64, generate: impl Fn(u64) -> String + 'g) -> Self {
        Property {
            generate: Box::new(generate),
            usual_count,
            seeds: seeds(usual_count),
            batch_size: BATCH_SIZE,
            most_skipped_percent: 0,
            least_percents: Vec::new(),
        }
    }

    /// Overrides the environment, for the runner's own tests.
    pub fn on_seeds(self, seeds: Range<u64>) -> Self {
        Property { seeds, ..self }
    }

    pub fn in_batches_of(self, batch_size: usize) -> Self {
        Property { batch_size, ..self }
    }

    /// Without this, no case may be skipped.
    pub fn skipping_at_most(self, percent: usize) -> Self {
        Property { most_skipped_percent: percent, ..self }
    }

    /// Fails if too few cases are counted as `label` for the property to prove much.
    pub fn needing(mut self, percent: usize, label: &'static str) -> Self {
        self.least_percents.push((label, percent));
        self
    }

    #[track_caller]
    pub fn check_each(self, check: impl Fn(&Case)) {
        self.check_together(|cases| cases.iter().for_each(&check));
    }

    /// For a check that starts a program, and so takes many cases at once.
    #[track_caller]
    pub fn check_together(self, check: impl Fn(&[Case])) {
        assert!(!self.seeds.is_empty(), "a property needs at least one case");
        let mut tally = Tally::default();
        let mut seeds = self.seeds.clone();
        while !seeds.is_empty() {
            let batch = seeds.by_ref().take(self.batch_size);
            let cases: Vec<Case> =
                batch.map(|seed| Case::new(seed, (self.generate)(seed))).collect();
            if let Err(failure) = catch(|| check(&cases)) {
                panic!("{}", shrunk_report(cases, failure, &check));
            }
            cases.into_iter().for_each(|case| tally.add(case));
        }
        println!("{tally}");
        self.judge(&tally);
    }

    #[track_caller]
    fn judge(&self, tally: &Tally) {
        // In a shortened run, chance decides the shares.
        let is_long_enough = tally.cases as u64 >= self.usual_count;
        let most = self.most_skipped_percent;
        if is_long_enough || most == 0 {
            let is_too_many = tally.skipped() * 100 > tally.cases * most;
            assert!(!is_too_many, "more than {most}% were skipped: {tally}");
        }
        for &(label, least) in self.least_percents.iter().filter(|_| is_long_enough) {
            let count = tally.labels.get(label).copied().unwrap_or(0);
            assert!(
                count * 100 >= tally.cases * least,
                "fewer than {least}% are `{label}`: {tally}"
            );
        }
    }
}

impl Case {
    fn new(seed: u64, text: String) -> Self {
        Case { seed, text, skipped_because: Cell::new(None), labels: RefCell::default() }
    }

    /// Gives `precondition`, and counts the case as skipped if that is false.
    #[must_use]
    pub fn assumes(&self, precondition: bool, otherwise: &'static str) -> bool {
        if !precondition {
            self.skip(otherwise);
        }
        precondition
    }

    pub fn skip(&self, reason: &'static str) {
        self.skipped_because.set(Some(reason));
    }

    pub fn count(&self, label: &str) {
        self.labels.borrow_mut().push(label.to_owned());
    }

    pub fn count_if(&self, condition: bool, label: &str) {
        if condition {
            self.count(label);
        }
    }
}

impl AsRef<str> for Case {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

/// Finds the fewest cases, and then the shortest texts, that fail the same assertion.
fn shrunk_report(cases: Vec<Case>, mut failure: Panic, check: &impl Fn(&[Case])) -> String {
    let mut still_fails = |cases: &[Case]| match catch(|| check(cases)) {
        Err(panic) if panic.location == failure.location => {
            failure = panic;
            true
        }
        _ => false,
    };
    let mut cases = shrink(cases, |cases| !cases.is_empty() && still_fails(cases));
    let mut report = String::new();
    for index in 0..cases.len() {
        let Case { seed, text, .. } = cases[index].clone();
        let shrunk = shrink_text(&text, |text| {
            cases[index].text = text.to_owned();
            still_fails(&cases)
        });
        report += &format!("MOTLY_SEED={seed} gives {text:?}\nwhich shrinks to {shrunk:?}\n");
        cases[index].text = shrunk;
    }
    report + &failure.message
}

#[derive(Default)]
struct Tally {
    cases: usize,
    /// For each reason, the number of cases and the seed of the first.
    skips: BTreeMap<&'static str, (usize, u64)>,
    labels: BTreeMap<String, usize>,
}

impl Tally {
    fn add(&mut self, case: Case) {
        self.cases += 1;
        if let Some(reason) = case.skipped_because.get() {
            self.skips.entry(reason).or_insert((0, case.seed)).0 += 1;
        }
        for label in case.labels.into_inner() {
            *self.labels.entry(label).or_default() += 1;
        }
    }

    fn skipped(&self) -> usize {
        self.skips.values().map(|(count, _)| count).sum()
    }
}

impl std::fmt::Display for Tally {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{} cases, {} skipped", self.cases, self.skipped())?;
        for (reason, (count, seed)) in &self.skips {
            write!(out, "\n{count:7} skipped, first at seed {seed}: {reason}")?;
        }
        self.labels.iter().try_for_each(|(label, count)| write!(out, "\n{count:7} {label}"))
    }
}
