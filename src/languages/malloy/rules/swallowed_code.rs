use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::{Context, Diagnostic, Edit, Rule, Span, rule};
use crate::engine::Capped;
use crate::languages::malloy::misuse::Misuse;
use crate::languages::malloy::reading::Reading;
use crate::languages::malloy::token::Kind;
use crate::languages::malloy::vocabulary::{self, near_miss};
use crate::languages::motly::syntax;
use crate::text::{blanks_before, line_start, new_line_like, starts_line};

rule! {
    /// An annotation runs on over the code on its line.
    ///
    /// An annotation ends only with its line, so the field after it is never defined or output. The
    /// unsafe fix breaks the line before the code, unless that would take `hidden` or a tag of your own
    /// from the next field.
    "swallowed-code": Warning, Lint,
    bad: "\
run: sales -> {
  aggregate: # label=\"Total\" total
    orders
}",
    good: "\
run: sales -> {
  aggregate: # label=\"Total\"
    total
    orders
}",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let words = LazyCell::new(|| -> FxHashSet<&str> {
        let words = context.scan.tokens.iter().filter(|token| token.kind == Kind::Word);
        words.map(|token| token.span.of(context.text)).collect()
    });
    let spans = context.readings.iter().filter_map(|reading| match reading.misuse {
        Some(Misuse::Code(code)) => Some(Span::of_part(context.text, code)),
        _ => last_word(context, reading).filter(|word| {
            follows_keyword(context, reading) || words.contains(word.of(context.text))
        }),
    });
    spans.map(|span| finding(context.text, span)).capped()
}

fn follows_keyword(context: &Context, reading: &Reading) -> bool {
    let start = reading.annotation.span.start();
    let before = context.scan.tokens_before(start).last();
    !starts_line(context.text, start)
        && before.is_some_and(|it| matches!(it.kind, Kind::Keyword(_)))
}

/// A last word that is no tag, after one that is.
fn last_word(context: &Context, reading: &Reading) -> Option<Span> {
    let annotation = reading.annotation;
    let is_line = reading.holds_tags() && annotation.route.is_empty() && annotation.marker == "#";
    let typed = annotation.content.text.trim_end().trim_end_matches(',');
    typed
        .rsplit(' ')
        .next()
        .filter(|last| is_line && !last.contains(['=', '}', '"']) && !vocabulary::is_known(last))?;
    let statements = syntax::parse(&annotation.content.text).statements;
    let [.., before, last] = &statements[..] else { return None };
    let is_tag = |name: &str| vocabulary::is_known(name) || context.declared.has(name);
    let is_more_text = last.run_on.is_some() && !follows_keyword(context, reading);
    let is_field = last.kind == syntax::Kind::Flag
        && !is_more_text
        && is_tag(before.path.first()?.text())
        && !is_tag(last.path.first()?.text())
        && near_miss(last.path.first()?.text(), vocabulary::definitions().map(|it| it.name))
            .is_none();
    is_field.then(|| annotation.content.host_span(last.span))
}

fn finding(text: &str, code: Span) -> Diagnostic {
    let gap = Span::new(code.start() - blanks_before(text, code.start()).len(), code.start());
    let line = line_start(text, code.start());
    let is_own_line = text[line..].trim_start().starts_with('#');
    let new_line = new_line_like(text, code.start()) + if is_own_line { "" } else { "  " };
    Diagnostic::new(code, "this is part of the annotation, which runs to the end of its line")
        .with_help("start a new line for the code")
        .with_unsafe_fix("break the line", [Edit::replace(gap, new_line)])
}
