use std::fmt::Display;

use super::{Context, Diagnostic, FlawKind, Rule, Span, orphan_tag, rule};
use crate::languages::malloy::cuts::Cut;

rule! {
    /// motly met one of its limits, and so did not check all of a model's tags.
    ///
    /// The limits lie well above real use. The message names the one that was met, at the first place
    /// where it was. The tags may well be right, but a mistake in them could go unreported.
    "unchecked-tags": Warning, Lint,
    bad: "\
#@ a.x a.b:=$a a.c:=$a a.d:=$a a.e:=$a a.f:=$a a.g:=$a a.h:=$a a.i:=$a
source: sales is duckdb.table('sales.csv')",
    good: "\
#@ a.x b:=$a
source: sales is duckdb.table('sales.csv')",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let mut cuts = context.tags.cuts.clone();
    let has_tags = context.readings.iter().any(|it| it.holds_tags());
    if has_tags && !context.is_excerpt {
        for &(cut, span) in &context.outline.cuts.0 {
            cuts.note(cut, span);
        }
        if let Some(span) = orphan_tag::first_unsearched(context) {
            cuts.note(Cut::Holders, span);
        }
    }
    let mut findings = context.each_flaw(|flaw| match flaw.kind {
        FlawKind::Unchecked(limit) => Some(finding(flaw.tag.span(), limit)),
        _ => None,
    });
    for (cut, span) in cuts.0 {
        findings.push(finding(context.outline.own_span_for(span), cut));
    }
    findings
}

fn finding(span: Span, cause: impl Display) -> Diagnostic {
    Diagnostic::new(span, format!("not all tags were checked, because {cause}"))
        .with_help("simplify or split the model, or suppress this if the tags are right")
}
