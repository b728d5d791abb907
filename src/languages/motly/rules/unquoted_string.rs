use super::{Context, Diagnostic, Kind, Rule, Span, ValueKind, code, literal, rule};
use crate::engine::Capped;
use crate::languages::motly::syntax::{RunOn, Statement, run_span, slips};
use crate::text::line_end;

rule! {
    /// Text that needs quotes is written without them.
    ///
    /// A bare string holds only letters, digits and `_`. Some other text is a syntax error, such as
    /// `redis.internal`, `1.2.3` or `/usr/bin`. The rest is worse, because it parses: `staging-db`
    /// is the string `staging` and a deletion of the key `db`, and `#fff` is a comment. A hyphen
    /// cuts a flag, a deletion, a reference and an `@env` name in the same way.
    ///
    /// The unsafe fix adds quotes, or backticks for a name.
    "unquoted-string": Error, Lint,
    bad: "host = staging-db",
    good: "host = \"staging-db\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let text = context.text;
    let mut findings: Vec<Diagnostic> =
        context.runs.iter().filter_map(|run| hyphenated(text, run)).capped();
    if context.document.comments.is_empty() {
        return findings;
    }
    for (statement, value) in context.values() {
        if let Some(word) = slips::swallowed_value(text, statement) {
            let mut finding = slips::unquoted_value(text, word)
                .with_related(value.span, "so this becomes the value");
            // Quotes would bring the rest of the comment, and the next line's value, to life as statements.
            let is_alone = text[word.end()..line_end(text, word.end())].trim().is_empty();
            finding.fix.take_if(|_| !is_alone || !literal::is_bare(value.raw));
            findings.push(finding);
        }
        let Some(elements) = value.elements() else { continue };
        let starts = std::iter::once(value.span.start())
            .chain(elements.iter().map(|element| element.span.end()));
        let ends = elements.iter().map(|element| element.span.start()).chain([value.span.end()]);
        for &comment in starts
            .zip(ends)
            .flat_map(|(start, end)| context.document.comments_within(Span::new(start, end)))
        {
            let colour = slips::colour_in_array(text, comment);
            // Quotes would bring the rest of the comment to life, which may not parse.
            findings.extend(
                colour
                    .map(|colour| Diagnostic { fix: None, ..slips::unquoted_value(text, colour) }),
            );
        }
    }
    findings
}

fn hyphenated(text: &str, run: &[Statement]) -> Option<Diagnostic> {
    let deletion = run.iter().find(|statement| statement.run_on == Some(RunOn::Hyphen))?;
    let head = &run[0];
    let words =
        run.iter().position(|statement| statement.run_on == Some(RunOn::Word)).unwrap_or(run.len());
    let name_end = run_span(&run[..words]).end();
    let in_backticks = |start: usize, spell: fn(&str) -> String| {
        let span = Span::new(start, name_end);
        let finding =
            Diagnostic::new(span, format!("the name {} needs backticks", code(span.of(text))));
        if span.of(text).contains(['`', '[']) {
            finding
        } else {
            finding.suggesting("put it in backticks", &spell(span.of(text)))
        }
    };
    let finding = match head.value().map(|value| (value, value.kind)) {
        None if matches!(head.kind, Kind::Flag | Kind::Delete) => {
            in_backticks(head.path.last()?.span.start(), slips::with_backticks)
        }
        Some((_, ValueKind::Env(name))) => {
            in_backticks(name.span.start(), |name| literal::spell_name(name).into_owned())
        }
        Some((value, ValueKind::Reference(reference))) => {
            let dot = usize::from(reference.is_dotted(value) == Some(true));
            in_backticks(value.span.start() + 1 + reference.ups + dot, slips::with_backticks)
        }
        _ => slips::unquoted_value(
            text,
            head.value_span().to(deletion.span).to(Span::empty(run_span(run).end())),
        ),
    };
    let deleted = code(deletion.name_span().of(text));
    Some(finding.labelled(format!("the `-` ends the word, and deletes the key {deleted}")))
}
