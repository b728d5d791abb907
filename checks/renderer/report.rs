//! Counts what lint found, and shows the models behind a failure.

use std::collections::{BTreeMap, HashSet};

use crate::recipe::Sort;
use crate::trial::Trial;

const MOST_EXAMPLES: usize = 6;

#[derive(Default)]
pub struct Score {
    pub all: usize,
    pub found: usize,
}

impl Score {
    pub fn add(&mut self, is_found: bool) {
        self.all += 1;
        self.found += usize::from(is_found);
    }
}

pub type Scores<'t> = BTreeMap<&'t str, Score>;

pub fn by_message(trials: &[Trial], needs_type: bool) -> Scores<'_> {
    let mut scores = Scores::new();
    for trial in trials {
        for complaint in trial.distinct_complaints().filter(|it| it.needs_type == needs_type) {
            scores.entry(&complaint.kind).or_default().add(trial.finds(complaint));
        }
    }
    scores
}

pub fn by_recipe(trials: &[Trial], sort: Sort) -> Scores<'_> {
    let mut scores = Scores::new();
    for trial in trials.iter().filter(|trial| trial.recipe.sort == sort) {
        scores.entry(trial.recipe.name).or_default().add(trial.is_found());
    }
    scores
}

pub fn total(scores: &Scores) -> Score {
    let sum = |part: fn(&Score) -> usize| scores.values().map(part).sum();
    Score { all: sum(|score| score.all), found: sum(|score| score.found) }
}

pub fn print(title: &str, scores: &Scores) {
    println!("\n   all  found  {title}");
    for (name, Score { all, found }) in scores {
        println!("{all:6} {found:6}  {name}");
    }
    let Score { all, found } = total(scores);
    println!("{all:6} {found:6}  in all, {:.1}%", found as f64 * 100.0 / all.max(1) as f64);
}

/// A count for each recipe among the offenders, and the shortest models of different recipes.
pub fn offence(title: &str, trials: &[Trial], offends: impl Fn(&Trial) -> bool) -> Option<String> {
    let mut offenders: Vec<&Trial> = trials.iter().filter(|trial| offends(trial)).collect();
    if offenders.is_empty() {
        return None;
    }
    let mut text = format!("=== {title}: {} models\n", offenders.len());
    offenders.sort_by_key(|trial| (trial.recipe.name, trial.size()));
    for group in offenders.chunk_by(|a, b| a.recipe.name == b.recipe.name) {
        let Trial { recipe, seed, .. } = group[0];
        text += &format!("{:6} {}, shortest at seed {seed}\n", group.len(), recipe.name);
    }
    offenders.sort_by_key(|trial| trial.size());
    let mut shown = HashSet::new();
    let examples = offenders.iter().filter(|trial| shown.insert(trial.recipe.name));
    text.extend(examples.take(MOST_EXAMPLES).map(ToString::to_string));
    Some(text)
}
