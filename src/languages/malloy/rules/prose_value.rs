//! `accidental-flag` for annotations, where real flags follow values all the time.

use super::{Context, Rule};
use crate::diagnostic::Diagnostic;
use crate::languages::malloy::misuse::is_function_word;
use crate::languages::malloy::vocabulary;
use crate::languages::motly::rules::accidental_flag::{self, check_run};
use crate::languages::motly::syntax::{RunOn, Statement, runs};

pub static RULE: Rule = Rule { info: accidental_flag::RULE.info, check };

const TEXT_TAGS: [&str; 7] =
    ["label", "title", "subtitle", "description", "comparison_label", "story", "alt"];

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_group(|_, document| {
        let all = document.lists().flat_map(runs);
        all.filter_map(|run| check_run(document.text, prose_in(context, run)?)).collect()
    })
}

/// The run's statement and the words after it, if they are surely text.
fn prose_in<'r, 's>(context: &Context, run: &'r [Statement<'s>]) -> Option<&'r [Statement<'s>]> {
    let is_tag = |word: &str| vocabulary::is_known(word) || context.declared.has(word);
    let word = |flag: &'r Statement<'s>| match &flag.path[..] {
        [name] if !name.text().contains('_') && !is_tag(name.text()) => Some(name.text()),
        _ => None,
    };
    let words: Vec<&str> = run[1..].iter().map_while(word).collect();
    let is_capitalised = words.first()?.starts_with(char::is_uppercase)
        && words[0].chars().skip(1).any(char::is_lowercase);
    let takes_text = run[0].path.last().is_some_and(|key| TEXT_TAGS.contains(&key.text()));
    let reads_as_text = words.len() > 1 && words.iter().any(|word| is_function_word(word));
    let has_hyphen = run.iter().any(|statement| statement.run_on == Some(RunOn::Hyphen));
    let is_sure =
        is_capitalised || reads_as_text || takes_text || run[1].run_on == Some(RunOn::DigitGroup);
    (is_sure && !has_hyphen).then(|| &run[..=words.len()])
}
