use super::{Context, Diagnostic, Rule, Tag, Tagged, code, rule};
use crate::engine::Capped;
use crate::languages::malloy::tags::{Level, forms};

rule! {
    /// Two tags ask for different things, and one of them is lost.
    ///
    /// An object has one chart and one format. Of the formats, `currency` comes first, then `percent`,
    /// `duration` and `number`, in whatever order they are written. To replace an inherited tag that
    /// would win, delete it, as in `# -currency percent`.
    ///
    /// Keys are lost in the same way beside a short form such as `currency=usd2`, and under
    /// `viz=dashboard`.
    "conflicting-tags": Warning, Lint,
    bad: "\
# currency percent
measure: margin is profit / total",
    good: "\
# percent
measure: margin is profit / total",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_rendered(|on| losses(context, on))
}

fn losses(context: &Context, on: Tagged) -> Vec<Diagnostic> {
    let rivals = match on.object {
        object if object.is_table() => forms::forms(on.tags),
        object if object.is_field() => forms::formats(on.tags),
        _ => Vec::new(),
    };
    let mut rivals = rivals.into_iter().filter(|it| !context.declared.has(it.name()));
    let Some(winner) = rivals.next() else { return Vec::new() };
    let lost = rivals.filter(|&it| is_lost(it, winner)).map(|it| lost_tag(on, it, winner));
    lost.chain(lost_keys(winner)).collect()
}

fn is_lost(loser: Tag, winner: Tag) -> bool {
    let has_keys = loser.keys().next().is_some();
    let is_harmless = match (forms::meaning(winner), loser.name()) {
        ("duration", "number") | ("table", "transpose") => true,
        // The keys may be meant for the tables inside.
        (_, "table") => has_keys || forms::meaning(winner) == "table",
        ("dashboard", "dashboard") => true,
        (meant, name) => meant == name && !has_keys,
    };
    !is_harmless && loser.level() > Level::Inherited && loser.level() >= winner.level()
}

fn lost_tag(on: Tagged, loser: Tag, winner: Tag) -> Diagnostic {
    let message = format!(
        "{} has no effect, because {} also has {}",
        loser.shown(),
        on.object.described(),
        winner.shown()
    );
    let help = match winner.level() < loser.level() {
        true => format!("to replace it, write `-{} {}`", winner.name(), loser.name()),
        false => "remove one of them".to_owned(),
    };
    Diagnostic::new(loser.span(), message)
        .with_related(winner.span(), "this one wins")
        .with_help(help)
}

fn lost_keys(tag: Tag) -> Vec<Diagnostic> {
    let Some(value) = tag.text() else { return Vec::new() };
    let is_short_number = matches!(
        value.as_bytes(),
        b"auto" | b"id" | [b'0'..=b'9'] | [b'0'..=b'9', b'k' | b'm' | b'b' | b't' | b'q']
    );
    let help = match (tag.name(), &*value) {
        ("currency", _) => {
            "put the decimals and scale in the value, as in `usd2m`, or drop the value".to_owned()
        }
        ("number", _) if is_short_number => "drop the value, or the keys".to_owned(),
        ("viz", "table" | "dashboard") => {
            format!("write `{value} {{ }}` in place of `viz={value} {{ }}`")
        }
        _ => return Vec::new(),
    };
    let findings = tag.keys().filter(|key| key.level() > Level::Inherited).map(|key| {
        let cause = code(&format!("{}={value}", tag.name()));
        let message = format!("{} has no effect beside {cause}", key.shown());
        Diagnostic::new(key.span(), message).with_help(&help)
    });
    findings.capped()
}
