use pulldown_cmark::{Event, Parser, Tag, TagEnd};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Diagnostic, Rule, code, rule};
use crate::engine::Capped;
use crate::text::content_start;

rule! {
    /// An embedded file has no such heading.
    ///
    /// Headings are compared without regard to case, spacing or inline markup. The finding never
    /// quotes the embedded file.
    "meld-missing-section": Error, Lint,
    companions: &[("notes.md", "# Install")],
    bad: "@embed [notes.md # Instal]",
    good: "@embed [notes.md # Install]",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let mut read = FxHashMap::default();
    let findings = context.embeds.iter().filter_map(|(path, located)| {
        let (section, file) = (path.section?, located.as_ref().ok()?);
        let title =
            Some(section.of(context.text)).filter(|it| !it.is_empty() && !it.contains("{{"))?;
        let known =
            read.entry(file).or_insert_with(|| context.resolver.read(file).map(|it| headings(&it)));
        let message = match known {
            Ok(known) if known.contains(&normalised(title)) => return None,
            Ok(known) if headings(&format!("# {title}")).iter().any(|it| known.contains(it)) => {
                return None;
            }
            Ok(_) => format!("{} has no heading {}", code(path.raw), code(title)),
            Err(cause) => format!("cannot look for a heading in {}: {cause}", code(path.raw)),
        };
        Some(Diagnostic::new(section, message).with_help("write the heading as the file has it"))
    });
    findings.capped()
}

fn normalised(title: &str) -> String {
    title.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

fn headings(markdown: &str) -> FxHashSet<String> {
    let mut found = FxHashSet::default();
    let mut open: Option<String> = None;
    for event in Parser::new(&markdown[content_start(markdown)..]) {
        match (event, &mut open) {
            (Event::Start(Tag::Heading { .. }), _) => open = Some(String::new()),
            (Event::Text(text) | Event::Code(text), Some(title)) => title.push_str(&text),
            (Event::SoftBreak, Some(title)) => title.push(' '),
            (Event::End(TagEnd::Heading(_)), _) => {
                found.extend(open.take().map(|it| normalised(&it)))
            }
            _ => {}
        }
    }
    found
}
