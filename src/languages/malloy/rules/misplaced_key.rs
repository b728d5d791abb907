use indexmap::IndexMap;

use super::{Context, Diagnostic, Edit, Flaw, FlawKind, Rule, Span, Tag, code, rule};
use crate::languages::malloy::scanner::Annotation;
use crate::languages::motly::syntax::{Document, Kind, Statement};

rule! {
    /// A key stands outside the braces of its tag.
    ///
    /// In `# bar_chart x=brand`, the `x` is a second tag, and the chart never sees it. The unsafe fix
    /// moves the annotation's stray keys into the tag's braces.
    "misplaced-key": Warning, Lint,
    bad: "\
# bar_chart x=brand
run: sales -> { group_by: brand aggregate: total }",
    good: "\
# bar_chart { x=brand }
run: sales -> { group_by: brand aggregate: total }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    // The keys of one tag in one annotation share a fix.
    let mut strays: IndexMap<(usize, &str), Vec<(Tag, Tag)>> = IndexMap::new();
    for &Flaw { tag, ref kind, .. } in &context.flaws {
        if let FlawKind::Outside(holder) = *kind
            && let Some(index) = context.scan.annotation_at(tag.span().start())
        {
            strays.entry((index, holder.name())).or_default().push((tag, holder));
        }
    }
    let findings = strays.iter().flat_map(|(&(index, holder), keys)| {
        let names = Vec::from_iter(keys.iter().map(|(key, _)| key.name()));
        let edits = into_braces(context.text, &context.scan.annotations[index], holder, &names);
        keys.iter().map(move |&(key, holder)| finding(key, holder, edits.clone()))
    });
    context.distinct(findings)
}

fn finding(key: Tag, holder: Tag, edits: Vec<Edit>) -> Diagnostic {
    let value = |tag: Tag| tag.value().map(|value| format!("={}", value.raw)).unwrap_or_default();
    let braced = format!("{}{} {{ {}{} }}", holder.name(), value(holder), key.name(), value(key));
    let message =
        format!("{} stands outside {}, so it has no effect", code(key.name()), holder.shown());
    let finding =
        Diagnostic::new(key.span(), message).with_help(format!("write {}", code(&braced)));
    if edits.is_empty() {
        return finding;
    }
    finding.with_unsafe_fix(&format!("move it into the braces of {}", holder.shown()), edits)
}

/// The top-level statements of one annotation.
struct Line<'l> {
    text: &'l str,
    annotation: &'l Annotation<'l>,
    document: &'l Document<'l>,
    keys: &'l [&'l str],
}

fn into_braces(text: &str, annotation: &Annotation, holder: &str, keys: &[&str]) -> Vec<Edit> {
    let document = &annotation.content.parse().document;
    let line = Line { text, annotation, document, keys };
    match line.merged_into(holder) {
        Some(edit) => vec![edit],
        None => line.wrapped_in(holder),
    }
}

impl Line<'_> {
    fn is_key(&self, statement: &Statement) -> bool {
        statement.path.first().is_some_and(|name| self.keys.contains(&name.text()))
    }

    fn host(&self, span: Span) -> Span {
        self.annotation.content.host_span(span)
    }

    fn written(&self, span: Span) -> &str {
        self.host(span).of(self.text)
    }

    fn keys_in(&self, statements: &[Statement]) -> String {
        let keys = statements.iter().filter(|it| self.is_key(it));
        Vec::from_iter(keys.map(|it| self.written(it.span))).join(" ")
    }

    /// `None` if the tag is written elsewhere, or a comment lies between it and a key.
    fn merged_into(&self, holder: &str) -> Option<Edit> {
        let all = &self.document.statements;
        let is_holder = |it: &Statement| {
            it.kind != Kind::Delete && matches!(&it.path[..], [name] if name.text() == holder)
        };
        let own = all.iter().rposition(is_holder)?;
        let first = all.iter().position(|it| self.is_key(it))?.min(own);
        let last = all.iter().rposition(|it| self.is_key(it))?.max(own);
        let whole = all[first].span.to(all[last].span);
        if !self.document.comments_within(whole).is_empty() {
            return None;
        }
        let mut new_text = String::new();
        for index in (first..=last).filter(|&index| !self.is_key(&all[index])) {
            if !new_text.is_empty() {
                new_text +=
                    self.written(Span::new(all[index - 1].span.end(), all[index].span.start()));
            }
            match index == own {
                true => new_text += &self.with_keys(&all[index], &self.keys_in(all)),
                false => new_text += self.written(all[index].span),
            }
        }
        Some(Edit::replace(self.host(whole), new_text))
    }

    fn with_keys(&self, holder: &Statement, keys: &str) -> String {
        let written = self.written(holder.span);
        match holder.block().and(written.strip_suffix('}')) {
            Some(open) => {
                let (inside, padding) = open.split_at(open.trim_end().len());
                let padding = if inside.ends_with('{') { " " } else { padding };
                format!("{inside} {keys}{padding}}}")
            }
            None => format!("{written} {{ {keys} }}"),
        }
    }

    /// Names the tag again, round each run of keys.
    fn wrapped_in(&self, holder: &str) -> Vec<Edit> {
        let runs = self.document.statements.chunk_by(|a, b| self.is_key(a) && self.is_key(b));
        let wrap = |run: &[Statement]| {
            let span = run[0].span.to(run[run.len() - 1].span);
            Edit::replace(self.host(span), format!("{holder} {{ {} }}", self.written(span)))
        };
        runs.filter(|run| self.is_key(&run[0])).map(wrap).collect()
    }
}
