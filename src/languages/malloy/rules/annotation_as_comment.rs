use crate::diagnostic::{Diagnostic, RuleInfo, rule_info};
use crate::languages::malloy::route::Route;
use crate::languages::malloy::scanner::Annotation;
use crate::languages::malloy::tags;
use crate::languages::motly::syntax::literal::{bare_length, is_bare_character};
use crate::text::{Edit, Span};

pub static RULE: RuleInfo = rule_info! {
    /// In Malloy, prose or a banner follows a `#`.
    ///
    /// There `#` starts an annotation, not a comment. Malloy discards the text if it is not MOTLY,
    /// and otherwise turns each word into a tag. For documentation that tools show, use `#"`.
    ///
    /// The fix writes `//`. It is safe when Malloy was discarding the text anyway.
    "annotation-as-comment": Warning, Lint,
    bad: "\
# Shows the top brands, by revenue.
view: by_brand is { group_by: brand }",
    good: "\
// Shows the top brands, by revenue.
view: by_brand is { group_by: brand }",
};

const FUNCTION_WORDS: [&str; 24] = [
    "a", "all", "an", "and", "are", "as", "at", "be", "by", "for", "from", "in", "is", "it", "of",
    "on", "or", "that", "the", "these", "this", "to", "we", "with",
];
const REMARKS: [&str; 4] = ["TODO", "FIXME", "NOTE", "XXX"];

pub fn is_function_word(word: &str) -> bool {
    FUNCTION_WORDS.contains(&word)
}

pub fn check(
    text: &str,
    annotation: &Annotation,
    route: Route,
    is_sound: bool,
) -> Option<Diagnostic> {
    let line = annotation.line(text);
    let is_misused = match route {
        _ if annotation.is_block() => false,
        Route::Renderer => is_prose(line.trim(), is_sound),
        Route::Malformed => {
            !line.starts_with(['(', '<', '[', '{', '"', '!', '@', ':'])
                && is_prose(line.trim(), false)
        }
        Route::Other => line.starts_with('#') || is_banner(line),
        Route::Motly(_) => false,
    };
    if !is_misused {
        return None;
    }
    let effect = if is_sound { "each word becomes a tag" } else { "Malloy discards it" };
    let finding =
        Diagnostic::new(annotation.span, "this reads as a comment, but `#` starts an annotation")
            .of_rule(&RULE)
            .labelled(effect)
            .with_help("start a comment with `//`, or documentation with `#\"`");
    // After a `/`, the new slashes would start the comment one character early.
    let slashes = if text[..annotation.span.start()].ends_with('/') { " //" } else { "//" };
    let edit =
        [Edit::replace(Span::sized(annotation.span.start(), annotation.marker.len()), slashes)];
    Some(if is_sound {
        finding.with_unsafe_fix("make it a comment", edit)
    } else {
        finding.with_safe_fix("make it a comment", edit)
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
    let line =
        line.split(" --").next().and_then(|line| line.split(" //").next()).unwrap_or_default();
    let (lead, has_structure) =
        line.split_once(['=', '{']).map_or((line, false), |(lead, _)| (lead, true));
    let words: Vec<&str> = lead.split_whitespace().collect();
    let is_sentence = words.len() > 2 && words[1..].iter().any(|word| is_function_word(word));
    let is_capitalised = first.starts_with(char::is_uppercase)
        && !first.contains('_')
        && first.chars().skip(1).all(char::is_lowercase);
    let is_title = words.len() > 1
        && is_capitalised
        && !words.iter().any(|word| tags::is_known(word) && word.contains('_'));
    if has_structure || parses {
        return (is_sentence && !(parses && has_structure)) || (is_title && !has_structure);
    }
    let is_other_script = line.starts_with(|c: char| c.is_alphabetic() && !is_bare_character(c));
    let starts_as_tags =
        tags::is_known(first) || line.starts_with(['@', '(', '<', '[', '`']) || first.contains('_');
    is_sentence
        || is_capitalised
        || is_other_script
        || line.contains("://")
        || (words.len() > 2 && !starts_as_tags)
}
