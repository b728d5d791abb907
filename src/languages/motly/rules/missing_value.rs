use super::{Context, Diagnostic, Rule, code, rule};
use crate::engine::{Capped, Verbatim, commands};
use crate::languages::motly::sites;
use crate::languages::motly::syntax::slips;

rule! {
    /// A key without a value takes the next line's key as its value.
    ///
    /// A line break means no more than a space, so `name =` above the flag `debug` sets `name` to
    /// the string `debug`. Only a bare word at the key's own indentation is reported. If it is the
    /// value, move it up or indent it. `motly fmt` leaves it where it is.
    "missing-value": Warning, Lint,
    bad: "name =\ndebug",
    good: "name = \"\"\ndebug",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let (text, document) = (context.text, context.document);
    let mut slips = context.values().filter(|(it, _)| slips::takes_next_key(text, it)).peekable();
    if slips.peek().is_none() {
        return Vec::new();
    }
    // Under `fmt-skip` the formatter moves only the first line, so the indentation says nothing.
    let comments = document.comments.iter().map(|&span| (span, &span.of(text)[1..]));
    let skipped = Verbatim::of(&commands::find(comments, || sites::of(document))).skipped;
    let findings = slips.filter(|(it, _)| !skipped.contains_key(&it.span.start())).map(
        |(statement, value)| {
            let (key, word) = (statement.name_span(), code(value.raw));
            Diagnostic::new(
                key,
                format!("{} takes {word} from a later line as its value", code(key.of(text))),
            )
            .with_related(value.span, "this is not a key")
            .with_help(format!(
                "write the missing value, such as `\"\"` or `@none`, or move {word} up"
            ))
        },
    );
    findings.capped()
}
