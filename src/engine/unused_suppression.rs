//! Says which `motly:` comments have no effect, and why.

use super::cap::Capped;
use super::catalogue::Catalogue;
use super::commands::{COMMANDS, Command, Suppression};
use super::suppress::Claims;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::general::UNUSED_SUPPRESSION;
use crate::options::LintOptions;
use crate::text::{Edit, Span, Speller, code, nearest};

pub fn check<'s>(
    text: &'s str,
    suppressions: &[Suppression<'s>],
    claims: &Claims<'s>,
    rules: &Catalogue,
    options: &LintOptions,
) -> Vec<Diagnostic> {
    let speller = Speller::default();
    let findings = suppressions.iter().filter_map(|suppression| {
        let (comment, names) = (suppression.comment, suppression.command.rules());
        let mut idle = Vec::new();
        for &name in names {
            let rule = match rules.find_for_lint(name, &speller) {
                Ok(rule) => rule,
                Err(error) => return Some(error.at(comment, Some(Span::of_part(text, name)))),
            };
            // A rule that is off in this run may be on in another.
            let has_run = options.severity_of(rule).is_some() && *rule != UNUSED_SUPPRESSION;
            if has_run && !claims.is_used(comment, name) {
                idle.push(name);
            }
        }
        if idle.is_empty() {
            misuse(text, suppression)
        } else {
            idle_names(text, comment, names, &idle)
        }
    });
    findings.map(|finding| finding.of_rule(&UNUSED_SUPPRESSION)).capped()
}

fn misuse(text: &str, suppression: &Suppression) -> Option<Diagnostic> {
    let finding = |message: &str| Diagnostic::new(suppression.comment, message);
    let help = match suppression.command {
        Command::Malformed(word) if COMMANDS.contains(&word) => {
            let help = format!("write `motly: {word}[rule-name]`");
            return Some(finding("this comment names no rule").with_help(help));
        }
        Command::Malformed(word) => {
            let finding = finding(&format!("{} is not a motly command", code(word)))
                .with_help(format!("the commands are `{}`", COMMANDS.join("`, `")));
            return Some(
                finding.did_you_mean_at(Some(Span::of_part(text, word)), nearest(word, COMMANDS)),
            );
        }
        Command::Ignore(_) | Command::IgnoreFile(_) => return None,
        _ if suppression.subject.is_some() => return None,
        Command::FormatSkip => "put it on or above a statement",
        Command::FormatOff if suppression.repeats.is_some() => {
            "remove it, or end the first region with `fmt-on`"
        }
        Command::FormatOff => "put it on a line of its own, between statements",
        Command::FormatOn => "put it on a line of its own, in the same block as its `fmt-off`",
    };
    let finding = finding("this comment has no effect here").with_help(help);
    Some(match suppression.repeats {
        Some(first) => finding.with_related(first, "formatting is off from here"),
        None => finding,
    })
}

fn idle_names(text: &str, comment: Span, names: &[&str], idle: &[&str]) -> Option<Diagnostic> {
    let message = format!("there is no `{}` finding here to suppress", idle.join("` or `"));
    let finding = Diagnostic::new(comment, message).with_help("remove the comment");
    let (_, list) = comment.of(text).split_once('[')?;
    let (list, reason) = list.split_once(']')?;
    let idle: rustc_hash::FxHashSet<&str> = idle.iter().copied().collect();
    let needed: Vec<&str> = names.iter().copied().filter(|name| !idle.contains(name)).collect();
    Some(if !needed.is_empty() {
        let edit = Edit::replace(Span::of_part(text, list), needed.join(", "));
        finding.with_help("remove it from the list").with_safe_fix("remove the rule name", [edit])
    } else if reason.trim().is_empty() {
        // Removing a comment is a guess: safe fixes keep every one.
        finding.with_unsafe_fix("remove the comment", [Edit::delete_tidily(text, comment)])
    } else {
        finding
    })
}
