//! The LACL language.

mod evaluate;
mod format;
mod outline;
mod references;
mod rules;
mod schema;
mod syntax;
mod templates;
mod value;

use outline::Outline;
use rules::Findings;
use syntax::Document;

use crate::diagnostic::{self, Diagnostic, RuleInfo, Scope, Severity};
use crate::engine::data::{Built, Data};
use crate::engine::suppression;
use crate::languages::{LintContext, NoFiles, Pipeline};
use crate::options::{FormatOptions, LintOptions};

pub struct Lacl;

impl Pipeline for Lacl {
    fn rules(&self) -> Vec<&'static RuleInfo> {
        rules::RULES.to_vec()
    }

    fn broken_parts(&self, text: &str) -> usize {
        usize::from(syntax::parse(text).is_err())
    }

    fn format(&self, text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
        format::format(text, options)
    }

    fn lint(&self, text: &str, context: &LintContext) -> Vec<Diagnostic> {
        let findings = syntax::parse(text).and_then(|document| {
            let (_, findings) = check(&document, context).map_err(|limit| vec![*limit])?;
            Ok(unsuppressed(&document, findings, context.options))
        });
        findings.unwrap_or_else(|errors| errors)
    }

    fn means_the_same(&self, before: &str, after: &str) -> bool {
        let options = LintOptions::default();
        let context = crate::languages::context(&options, &NoFiles);
        let meaning = |text: &str| {
            let document = syntax::parse(text).ok()?;
            let (data, _) = check(&document, &context).ok()?;
            let json = data.map(|data| serde_json::to_string(&data.json(data.root())).ok());
            Some((json, document.lines.iter().filter(|line| line.comment.is_some()).count()))
        };
        meaning(before).is_some_and(|before| Some(before) == meaning(after))
    }

    fn evaluate(&self, text: &str, context: &LintContext) -> Option<Result<Data, Vec<Diagnostic>>> {
        Some(syntax::parse(text).and_then(|document| data_of(&document, context)))
    }
}

/// The document's data, which a schema has none of, and every finding.
fn check(document: &Document, context: &LintContext) -> Built<(Option<Data>, Vec<Diagnostic>)> {
    let mut findings = Findings::new(document.text);
    let outline = Outline::of(document, &mut findings)?;
    let data = if document.schema_mark.is_some() {
        schema::check_declarations(document, &outline, &mut findings);
        None
    } else {
        let expected = schema::apply(&outline, context, &mut findings)?;
        Some(evaluate::evaluate(document, &outline, &expected, &mut findings)?)
    };
    Ok((data, findings.into_vec()))
}

fn unsuppressed(
    document: &Document,
    findings: Vec<Diagnostic>,
    options: &LintOptions,
) -> Vec<Diagnostic> {
    let mut findings = options.grade(findings).collect();
    suppression::apply(
        document.text,
        &syntax::suppressions::find(document),
        &mut findings,
        options,
    );
    diagnostic::sort(&mut findings);
    findings
}

fn data_of(document: &Document, context: &LintContext) -> Result<Data, Vec<Diagnostic>> {
    let (data, findings) = check(document, context).map_err(|limit| vec![*limit])?;
    let has_scope = |finding: &Diagnostic, scope: Scope| finding.info.scope == scope;
    let (mut errors, others): (Vec<_>, Vec<_>) =
        findings.into_iter().partition(|finding| has_scope(finding, Scope::Evaluation));
    if !errors.is_empty() {
        diagnostic::sort(&mut errors);
        return Err(errors);
    }
    let mut data = data.ok_or_else(|| {
        let error =
            Diagnostic::new(document.schema_mark.unwrap_or_default(), "a schema holds no data");
        vec![
            error
                .of_rule(&crate::diagnostic::general::UNPRINTABLE_VALUE)
                .with_help("pass it as `--schema`, with a data file"),
        ]
    })?;
    let doubts = unsuppressed(document, others, context.options)
        .into_iter()
        .filter(|finding| finding.rule != suppression::UNUSED_RULE_NAME);
    data.warnings.extend(doubts.map(|doubt| Diagnostic { severity: Severity::Warning, ..doubt }));
    Ok(data)
}
