//! Finds a document's schema, and compiles it once for all the files that use it.

use std::sync::Arc;

use super::faults::{Fault, Faults};
use super::outline::{Outline, ROOT};
use super::rules::{self, invalid_schema};
use super::schema::{Expectations, Schema};
use super::syntax;
use crate::diagnostic::Diagnostic;
use crate::engine::data::Built;
use crate::engine::{Findings, LintContext, SchemaRequest};
use crate::options::LintOptions;
use crate::text::{LINE_BREAKS, Source, content_start};

/// Holds the outline against its schema, if it has one. The schema's own errors go to `findings`.
pub fn apply(
    outline: &Outline,
    lint: &LintContext,
    faults: &mut Faults,
    findings: &mut Findings,
) -> Built<Expectations> {
    let requests = [SchemaRequest::Imposed, SchemaRequest::ByPath];
    let mut refuse =
        |cause: String| faults.note(outline.sections[ROOT].name, Fault::UnusableSchema(cause));
    match requests.into_iter().find_map(|request| lint.resolver.schema(request)) {
        None => {}
        Some(Err(failure)) => refuse(failure.to_string()),
        // Nothing of a file without the mark may be shown: it could be any file on the machine.
        Some(Ok(file)) if !has_mark(&file.source.text) => {
            refuse(format!("{}: it does not start with `@schema`", file.source.name));
        }
        Some(Ok(file)) => match file.memo.once(|| compile(&file.source)) {
            Ok(schema) => return schema.apply(outline, lint.options.schema_mode, faults),
            // The rule that the schema breaks may be off, and the file would then go unchecked.
            Err(errors) => findings.adopt(errors.iter().map(|error| {
                error.clone().in_file(Some(&file.source)).of_rule(invalid_schema::RULE.info)
            })),
        },
    }
    Ok(Expectations::default())
}

fn has_mark(text: &str) -> bool {
    let lines = text[content_start(text)..].split(LINE_BREAKS);
    let mut code = lines.map(|line| line.split("//").next().unwrap_or_default().trim());
    code.find(|code| !code.is_empty()) == Some("@schema")
}

fn compile(source: &Arc<Source>) -> Result<Schema, Vec<Diagnostic>> {
    let document = syntax::parse(&source.text, Default::default()).sound()?;
    let (mut faults, options) = (Faults::default(), LintOptions::default());
    let outline = Outline::of(&document, &mut faults).map_err(|limit| vec![*limit])?;
    let mut findings = Findings::for_data(&options);
    findings.run(rules::RULES, &rules::Context::new(&document, &outline, &faults));
    if findings.has_errors() {
        Err(findings.into_errors())
    } else {
        Ok(Schema::of(&outline, source))
    }
}
