//! Tells when a `#` was not meant as the annotation that Malloy takes it for.

use super::route::{Route, bracketed_name};
use super::scanner::Annotation;
use super::token::statement_keyword;
use super::vocabulary;
use crate::languages::motly::syntax::literal::{bare_length, is_bare_character};
use crate::languages::motly::syntax::{self, Statement};
use crate::text::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Misuse<'s> {
    /// It was meant as a comment.
    Prose,
    /// Its tags are taken for a route.
    MissingSpace,
    /// This route is taken for tags.
    StraySpace(&'s str),
    /// This code is taken for more tags.
    Code(&'s str),
}

const FUNCTION_WORDS: [&str; 24] = [
    "a", "all", "an", "and", "are", "as", "at", "be", "by", "for", "from", "in", "is", "it", "of",
    "on", "or", "that", "the", "these", "this", "to", "we", "with",
];
const REMARKS: [&str; 4] = ["TODO", "FIXME", "NOTE", "XXX"];

pub fn is_function_word(word: &str) -> bool {
    FUNCTION_WORDS.contains(&word)
}

/// `line` is the annotation's first, after its marker.
pub fn of<'s>(
    annotation: &Annotation,
    line: &'s str,
    route: Route,
    is_sound: bool,
) -> Option<Misuse<'s>> {
    if let Some(code) =
        code_after_tags(line).filter(|_| route == Route::Renderer && annotation.marker == "#")
    {
        return Some(Misuse::Code(code));
    }
    let is_comment = match route {
        _ if annotation.is_block() => false,
        Route::Renderer => quoted_prose(line).is_some() || is_prose(line.trim(), is_sound),
        Route::Malformed => {
            !line.starts_with(['(', '<', '[', '{', '"', '!', '@', ':'])
                && is_prose(line.trim(), false)
        }
        Route::Other => line.starts_with('#') || is_banner(line),
        Route::Motly(_) => false,
    };

    match route {
        _ if is_comment => Some(Misuse::Prose),
        Route::Malformed => Some(Misuse::MissingSpace),
        Route::Renderer => {
            let tags = Some(line.trim_start()).filter(|tags| !tags.starts_with(['{', '[']))?;
            let (name, rest) = bracketed_name(tags)?;
            (rest.is_empty() || rest.starts_with([' ', '\t']))
                .then(|| Misuse::StraySpace(&tags[..name.len() + 2]))
        }
        Route::Motly(_) | Route::Other => None,
    }
}

/// The words of a line that is all one string, or that is `#"` with a space too many.
pub fn quoted_prose(line: &str) -> Option<String> {
    let line = line.trim();
    let quote = line.chars().next().filter(|it| ['"', '\''].contains(it))?;
    let words = match line[1..].strip_suffix(quote) {
        Some(inside) if !inside.replace(&format!("\\{quote}"), "").contains(quote) => {
            inside.replace(&format!("\\{quote}"), &quote.to_string())
        }
        None if quote == '"' && !line[1..].contains(quote) => line[1..].to_owned(),
        _ => return None,
    };
    let words = words.trim();
    let is_tags = vocabulary::is_tag(&words[..bare_length(words)])
        && (words.contains(['=', '{']) || !words.contains(' '));
    (!words.is_empty() && !is_tags).then(|| words.to_owned())
}

/// A statement or a definition that follows known tags on their line.
fn code_after_tags(line: &str) -> Option<&str> {
    let is_code = |rest: &&str| {
        let (word, after) = rest.split_at(bare_length(rest));
        let is_block = after.trim_start_matches([':', ' ']).starts_with('{');
        (statement_keyword(word, after).is_some() && !is_block)
            || (!word.is_empty() && after.starts_with(" is "))
    };
    let rests = line.match_indices(' ').map(|(at, _)| line[at + 1..].trim_end()).filter(is_code);
    // Each try parses the tags again, and an earlier match can only lie in a string.
    rests.take(4).find(|rest| {
        let tags = syntax::parse(&line[..Span::of_part(line, rest).start()]).statements;
        let is_known =
            |it: &Statement| it.path.first().is_some_and(|it| vocabulary::is_tag(it.text()));
        !tags.is_empty() && tags.iter().all(is_known)
    })
}

fn is_banner(line: &str) -> bool {
    let mut marks = line.chars().take(3);
    marks.next().is_some_and(|first| {
        "-=*~#+/─═".contains(first) && marks.filter(|&mark| mark == first).count() == 2
    })
}

fn is_prose(line: &str, parses: bool) -> bool {
    let first = &line[..bare_length(line)];
    if is_banner(line) || line.starts_with("motly:") || REMARKS.contains(&first) {
        return true;
    }
    // A remark after real tags is a fault in those tags.
    let remark = [" --", " //", " # "].iter().filter_map(|marker| line.find(marker)).min();
    let line = &line[..remark.unwrap_or(line.len())];
    let (lead, has_structure) =
        line.split_once(['=', '{']).map_or((line, false), |(lead, _)| (lead, true));
    let words: Vec<&str> = lead.split_whitespace().collect();
    let is_sentence = words.len() > 2 && words[1..].iter().any(|word| is_function_word(word));
    let is_capitalised = first.starts_with(char::is_uppercase)
        && !first.contains('_')
        && first.chars().skip(1).all(char::is_lowercase);
    let is_title = words.len() > 1
        && is_capitalised
        && !words.iter().any(|word| vocabulary::is_known(word) && word.contains('_'));
    if has_structure || parses {
        return (is_sentence && !(parses && has_structure)) || (is_title && !has_structure);
    }
    let is_other_script = line.starts_with(|c: char| c.is_alphabetic() && !is_bare_character(c));
    let starts_as_tags = vocabulary::is_known(first)
        || line.starts_with(['@', '(', '<', '[', '`'])
        || first.contains('_');
    is_sentence
        || is_capitalised
        || is_other_script
        || line.contains("://")
        || (words.len() > 2 && !starts_as_tags)
}
