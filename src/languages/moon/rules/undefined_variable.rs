use super::{Diagnostic, Document, Rule, code, descendants, rule};
use crate::engine::Capped;
use crate::languages::moon::syntax::Name;
use crate::text::Speller;
use rustc_hash::FxHashMap;

rule! {
    /// A variable names no earlier item.
    ///
    /// `@name` stands for a top-level item above it, hidden or not. It cannot look ahead, and it is
    /// no path: `@a.b` looks for an item named `a.b`.
    ///
    /// The unsafe fix writes the name that was probably meant.
    "moon-undefined-variable": Error, Evaluation,
    bad: "region: north\nhome: @regoin",
    good: "region: north\nhome: @region",
}

fn check(document: &Document) -> Vec<Diagnostic> {
    let (mut first, speller) = (FxHashMap::default(), Speller::default());
    for item in document.items.iter().rev() {
        first.extend(item.name.map(|name| (name.text(), (name.span, item.span.end()))));
    }
    let findings = descendants(&document.items).filter_map(|entry| {
        let variable = entry.value.variable()?;
        let finding = |message: &str| {
            Diagnostic::new(variable.span, format!("{} {message}", code(variable.raw)))
        };
        match first.get(&variable.text()) {
            Some(&(_, end)) if end <= variable.span.start() => None,
            Some(&(name, _)) if name < variable.span => {
                Some(finding("is used inside its own value"))
            }
            Some(&(name, _)) => Some(
                finding("is used before it is defined")
                    .with_related(name, "defined here")
                    .with_help("move the item above its first use"),
            ),
            None => Some(advised(finding("names no item"), variable, document, &speller)),
        }
    });
    findings.capped()
}

fn advised(
    finding: Diagnostic,
    variable: Name,
    document: &Document,
    speller: &Speller,
) -> Diagnostic {
    let above = document.items.iter().take_while(|item| item.span.end() <= variable.span.start());
    let names = above.filter_map(|item| Some(item.name?.raw.trim_start_matches('@')));
    if variable.raw.ends_with(',') {
        return finding.with_help("remove the comma: white space separates values");
    }
    let help = match variable.raw.contains('.') {
        true => "a variable names a whole top-level item, never a part of one",
        false => "define it above, or quote this if it is text",
    };
    finding
        .with_help(help)
        .did_you_mean(speller.nearest(&variable.raw[1..], names).map(|name| format!("@{name}")))
}
