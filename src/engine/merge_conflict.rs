//! Finds what a merge left behind. It reads lines, so that no string or comment can hide them.

use std::collections::BTreeMap;

use super::language::Verdict;
use crate::diagnostic::{Diagnostic, general};
use crate::text::{LINE_BREAKS, Span, content_start};

/// Git's markers are this wide, or wider if the repository asks for that.
const SHORTEST_OPENER: &str = "<<<<<<<";

/// Fails at the first conflict. One or two of its three markers may well be ordinary text.
pub fn check(text: &str) -> Result<(), Vec<Diagnostic>> {
    // Most texts have no `<`, and the search for one character is much the faster.
    if !(text.contains('<') && text.contains(SHORTEST_OPENER)) {
        return Ok(());
    }
    // By the markers' width: the opener, and whether a divider has followed it.
    let mut open: BTreeMap<usize, (Span, bool)> = BTreeMap::new();
    for line in text[content_start(text)..].split(LINE_BREAKS) {
        let Some((sign, width)) = marker(line) else { continue };
        let span = Span::of_part(text, line);
        match (sign, open.get_mut(&width)) {
            ('<', None | Some((_, false))) => _ = open.insert(width, (span, false)),
            // Jujutsu has dividers of its own.
            ('=' | '%' | '+', Some((_, is_divided))) => *is_divided = true,
            ('>', Some(&mut (opener, true))) => return Err(vec![finding(opener, span)]),
            _ => {}
        }
    }
    Ok(())
}

fn marker(line: &str) -> Option<(char, usize)> {
    let sign = line.chars().next().filter(|sign| "<=%+>".contains(*sign))?;
    let label = line.trim_start_matches(sign);
    let width = line.len() - label.len();
    (width >= SHORTEST_OPENER.len() && (label.is_empty() || label.starts_with(' ')))
        .then_some((sign, width))
}

fn finding(opener: Span, closer: Span) -> Diagnostic {
    Diagnostic::new(opener, "this file has an unresolved merge conflict")
        .of_rule(&general::MERGE_CONFLICT)
        .with_related(closer, "the conflict ends here")
        .with_help("keep the lines that you want, and remove the markers")
}

/// All that there is to say of a text with a conflict.
pub fn verdict(text: &str) -> Option<Verdict> {
    check(text).err().map(|findings| Verdict { findings, broken_parts: 1 })
}
