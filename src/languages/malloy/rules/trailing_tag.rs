use super::{Context, Diagnostic, Edit, Rule, Span, rule};
use crate::engine::Capped;
use crate::languages::malloy::misuse::Misuse;
use crate::languages::malloy::scanner::Annotation;
use crate::languages::malloy::structure::Object;
use crate::languages::malloy::token::Kind;
use crate::text::{blanks_before, has_line_break, new_line_like, starts_line};
use rustc_hash::FxHashMap;

rule! {
    /// An annotation follows its field on the same line.
    ///
    /// An annotation is on what comes after it, so this one lands on the next field. The unsafe fix
    /// moves it above the field on its line, unless that would take `hidden`, an access rule or a tag of
    /// your own from the next one.
    "trailing-tag": Warning, Lint,
    bad: "\
run: sales -> {
  aggregate:
    total # currency
    orders
}",
    good: "\
run: sales -> {
  aggregate:
    # currency
    total
    orders
}",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let followed = followed_objects(context);
    // Where nothing follows, the finding is that of `dangling-annotation`.
    let strays = context.outline.strays.iter().filter(|_| !context.is_excerpt);
    let strays: rustc_hash::FxHashSet<usize> = strays.map(|stray| stray.notes.start).collect();
    let trailing = context.readings.iter().enumerate().filter(|(index, reading)| {
        reading.misuse != Some(Misuse::Prose) && !strays.contains(index)
    });
    let findings = trailing.filter_map(|(index, reading)| {
        let (annotation, meant) = (reading.annotation, *followed.get(&index)?);
        let actual = context.outline.owner_of(index).filter(|it| !it.name.is_empty());
        let actual = actual.map_or("whatever comes next".to_owned(), Object::described);
        let message = format!("this annotation is on {actual}, not on {}", meant.described());
        Some(with_move(Diagnostic::new(annotation.span, message), context.text, annotation, meant))
    });
    findings.capped()
}

/// For each annotation that ends a line of code, the object that it follows there.
pub fn followed_objects<'c>(context: &Context<'c>) -> FxHashMap<usize, &'c Object> {
    // An outer object comes later, and takes the place of an inner one that ends with it.
    let by_end: FxHashMap<usize, &Object> =
        context.outline.objects.iter().map(|object| (object.extent.end(), object)).collect();
    let annotations = context.scan.annotations.iter().enumerate();
    let followed =
        annotations.filter(|(_, it)| !it.is_for_model()).filter_map(|(index, annotation)| {
            let mut before = context.scan.tokens_before(annotation.span.start()).iter().rev();
            let last = before.find(|token| !matches!(token.kind, Kind::Mark(',' | ';')))?;
            let is_same_line =
                !has_line_break(&context.text[last.span.end()..annotation.span.start()]);
            Some((index, *by_end.get(&last.span.end()).filter(|_| is_same_line)?))
        });
    followed.collect()
}

/// Adds the advice, and the fix, that puts the annotation before the object.
pub fn with_move(
    finding: Diagnostic,
    text: &str,
    annotation: &Annotation,
    object: &Object,
) -> Diagnostic {
    let finding = finding.with_help(format!("move it above {}", object.described()));
    if annotation.is_block() {
        return finding;
    }
    let moved = insert_above(text, object, annotation.span.of(text).trim_end());
    finding
        .with_unsafe_fix("move the annotation", [moved, Edit::delete_tidily(text, annotation.span)])
}

/// Puts an annotation on a line of its own, where it is on this object alone.
pub fn insert_above(text: &str, object: &Object, line: &str) -> Edit {
    let start = match object.statement {
        Some(start) if !has_line_break(&text[start..object.extent.start()]) => start,
        _ => object.extent.start(),
    };
    let new_line = new_line_like(text, start);
    if starts_line(text, start) {
        return Edit::insert(start, format!("{line}{new_line}"));
    }
    let gap = Span::new(start - blanks_before(text, start).len(), start);
    Edit::replace(gap, format!("{new_line}  {line}{new_line}  "))
}
