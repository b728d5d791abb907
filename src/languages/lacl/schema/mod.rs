//! LACL schemas: what they declare, and how a file is held against one.

mod compile;
mod matching;

pub use compile::check_declarations;
use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::{Member, Outline, ROOT};
use super::rules::{Findings, invalid_schema};
use super::value::Type;
use crate::diagnostic::Place;
use crate::engine::data::Built;
use crate::languages::{LintContext, SchemaRequest};

#[derive(Clone)]
pub struct Declaration {
    pub kind: Type,
    pub is_list: bool,
    pub place: Place,
}

/// What the schema says about one file. Empty if there is no schema.
#[derive(Default)]
pub struct Expectations {
    declarations: FxHashMap<usize, Declaration>,
    ignored: FxHashSet<Member>,
}

impl Expectations {
    pub fn declaration(&self, field: usize) -> Option<&Declaration> {
        self.declarations.get(&field)
    }

    /// Whether the member is left out of the data.
    pub fn ignores(&self, member: Member) -> bool {
        self.ignored.contains(&member)
    }
}

/// Finds the file's schema, if it has one, and reports what is missing or extra.
pub fn apply(
    outline: &Outline,
    context: &LintContext,
    findings: &mut Findings,
) -> Built<Expectations> {
    let requests = [SchemaRequest::Imposed, SchemaRequest::ByPath];
    let start = outline.sections[ROOT].name;
    let file = match requests.into_iter().find_map(|request| context.resolver.schema(request)) {
        None => return Ok(Expectations::default()),
        Some(Ok(file)) => file,
        Some(Err(failure)) => {
            invalid_schema::report_unusable(findings, start, &failure.to_string());
            return Ok(Expectations::default());
        }
    };
    // Nothing of a file without the mark may be shown: it could be any file on the machine.
    if !compile::has_mark(&file.source.text) {
        let cause = format!("{}: it does not start with `@schema`", file.source.name);
        invalid_schema::report_unusable(findings, start, &cause);
        return Ok(Expectations::default());
    }
    let uncached;
    let compiled = match file.compiled_once(|| compile::compile(&file.source)) {
        Some(compiled) => compiled,
        None => {
            uncached = compile::compile(&file.source);
            &uncached
        }
    };
    match compiled {
        Ok(schema) => matching::run(schema, outline, context.options.schema_mode, findings),
        Err(errors) => {
            findings.extend(errors.iter().cloned());
            Ok(Expectations::default())
        }
    }
}
