use super::{Context, Diagnostic, Edit, Rule, Span, rule};
use crate::engine::Capped;
use crate::languages::malloy::misuse::{Misuse, quoted_prose};
use crate::languages::malloy::reading::Reading;
use crate::languages::malloy::scanner::Annotation;

rule! {
    /// In Malloy, prose or a banner follows a `#`.
    ///
    /// There `#` starts an annotation, not a comment. Malloy discards the text if it is not MOTLY,
    /// and otherwise turns each word into a tag. For documentation that tools show, use `#"`.
    ///
    /// The fix writes `//`, or `#"` for a text in quotes. It is unsafe, because other tools read even
    /// the lines that Malloy discards.
    /// There is none if one of the words works as a tag, as in `# hidden from the public`.
    "annotation-as-comment": Warning, Lint,
    bad: "\
# Shows the top brands, by revenue.
view: by_brand is { group_by: brand }",
    good: "\
// Shows the top brands, by revenue.
view: by_brand is { group_by: brand }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let prose = context.readings.iter().enumerate().filter(|&(index, reading)| {
        reading.misuse == Some(Misuse::Prose) || context.short_prose.contains(&index)
    });
    prose.map(|(_, reading)| finding(context.text, reading)).capped()
}

fn documentation(annotation: &Annotation, words: &str) -> Diagnostic {
    let message = "this reads as documentation, which starts with `#\"` and has no closing quote";
    Diagnostic::new(annotation.span, message)
        .labelled("Malloy discards it")
        .correcting_to(&format!("{}\" {words}", annotation.marker))
}

fn finding(text: &str, &Reading { annotation, is_sound, .. }: &Reading) -> Diagnostic {
    if let Some(words) = quoted_prose(annotation.line(text)) {
        return documentation(annotation, &words);
    }
    let effect = if is_sound { "each word becomes a tag" } else { "Malloy discards it" };
    let finding =
        Diagnostic::new(annotation.span, "this reads as a comment, but `#` starts an annotation")
            .labelled(effect)
            .with_help("start a comment with `//`, or documentation with `#\"`");
    // After a `/`, the new slashes would start the comment one character early.
    let slashes = if text[..annotation.span.start()].ends_with('/') { " //" } else { "//" };
    let edit =
        [Edit::replace(Span::sized(annotation.span.start(), annotation.marker.len()), slashes)];
    finding.with_unsafe_fix("make it a comment", edit)
}
