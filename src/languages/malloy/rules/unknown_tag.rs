use super::{
    Context, Diagnostic, Edit, Flaw, FlawKind, Rule, Span, Tag, code, invalid_authorize, rule,
};
use crate::languages::malloy::vocabulary;
use crate::text::{BLANKS, either};

rule! {
    /// Nothing reads a tag or a key.
    ///
    /// motly knows the tags of Malloy's renderer, its compiler and Publisher. List your own
    /// application's in `malloy.tags`. Any program may add keys after `#@`, so those are reported only
    /// in a Publisher package.
    ///
    /// The unsafe fix turns `format="#,##0"` into `number="#,##0"`.
    "unknown-tag": Warning, Lint,
    bad: "\
# pie_chart
run: sales -> { group_by: brand aggregate: total }",
    good: "\
# bar_chart
run: sales -> { group_by: brand aggregate: total }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let is_closed = |flaw: &&Flaw| {
        (flaw.on.tags.route != "@" || context.options.apps.publisher)
            && (context.scan.annotation_at(flaw.tag.span().start()))
                .is_some_and(|index| !context.short_prose.contains(&index))
            && !invalid_authorize::is_gate_as_tag(flaw)
    };
    let unknown: Vec<(&Flaw, &[&str])> = (context.flaws.iter().filter(is_closed))
        .filter_map(|flaw| match &flaw.kind {
            FlawKind::Unknown(keys) => Some((flaw, &keys[..])),
            _ => None,
        })
        .collect();
    let are_words_in_a_row = |(first, _): &(&Flaw, _), (next, _): &(&Flaw, _)| {
        let gap = context.text.get(first.tag.span().end()..next.tag.span().start());
        first.tag.is_top_level()
            && next.tag.value().is_none()
            && gap.is_some_and(|gap| gap.trim_matches(BLANKS).is_empty())
    };
    let runs = unknown.chunk_by(are_words_in_a_row).map(|run| match run {
        [(flaw, _)] if is_format(flaw) => format_for_number(flaw.tag),
        [(flaw, _)] if flaw.tag.is_top_level() => unknown_tag(context, flaw),
        [(flaw, keys)] => unknown_key(flaw, keys),
        _ => unknown_words(context.text, run[0].0.tag.span().to(run[run.len() - 1].0.tag.span())),
    });
    context.distinct(runs)
}

const DECLARE: &str = "if your application reads it, list it in `malloy.tags`";

/// What other tools call the format of a number or a date.
const FORMAT_NAMES: [&str; 5] = ["format", "fmt", "value_format", "number_format", "date_format"];

fn is_format(Flaw { on, tag, .. }: &Flaw) -> bool {
    tag.is_top_level()
        && FORMAT_NAMES.contains(&tag.name())
        && on.tags.definitions("number").next().is_some()
        && !on.tags.has("number")
}

fn format_for_number(tag: Tag) -> Diagnostic {
    let finding = Diagnostic::new(tag.span(), format!("nothing reads the tag {}", tag.shown()));
    let is_pattern = |text: &str| text.contains(['#', '0']) || text.contains("yy");
    match tag.value().filter(|it| it.as_text().is_some_and(|text| is_pattern(&text))) {
        Some(pattern) => finding
            .with_help(format!("write {}", code(&format!("number={}", pattern.raw))))
            .with_unsafe_fix("write `number`", [Edit::replace(tag.span(), "number")]),
        None => finding.with_help(
            "the formats are `currency`, `percent`, `duration`, and a pattern such as `number=\"#,##0\"`",
        ),
    }
}

fn unknown_words(text: &str, span: Span) -> Diagnostic {
    Diagnostic::new(span, format!("nothing reads the tags {}", code(span.of(text))))
        .with_help("start a comment with `//`, or list your application's tags in `malloy.tags`")
}

fn unknown_tag(context: &Context, &Flaw { on, tag, reader, .. }: &Flaw) -> Diagnostic {
    let known = vocabulary::at(on.tags.route, on.tags.places).filter(|it| it.stands_alone());
    let holders: Vec<&str> =
        known.clone().filter(|it| it.has_key(tag.name())).map(|it| it.name).collect();
    let near = context.speller.nearest(tag.name(), known.map(|it| it.name));
    let help = match (holders.first(), near) {
        (Some(holder), _) => {
            let label = if tag.name() == "title" { "; for a heading, write `label`" } else { "" };
            format!(
                "it is a key of {}, as in `{holder}.{}`{label}",
                either(holders.iter().map(|it| code(it))),
                tag.name()
            )
        }
        (None, Some(near)) => format!("the nearest known tag is {}; {DECLARE}", code(near)),
        (None, None) if on.tags.route.is_empty() => DECLARE.to_owned(),
        (None, None) => format!("{reader} passes over it"),
    };
    Diagnostic::new(tag.span(), format!("nothing reads the tag {}", tag.shown())).with_help(help)
}

fn unknown_key(&Flaw { on, tag, reader, .. }: &Flaw, keys: &[&str]) -> Diagnostic {
    let holder = tag.holder().shown();
    let help = match keys {
        _ if on.tags.definitions(tag.name()).any(|it| it.stands_alone()) => {
            format!("{} is a tag of its own: move it out of {holder}", code(tag.name()))
        }
        [] => format!("{holder} takes no keys"),
        _ => format!("{holder} takes {}", either(keys.iter().map(|key| code(key)))),
    };
    Diagnostic::new(tag.span(), format!("{reader} does not read {}", tag.shown())).with_help(help)
}
