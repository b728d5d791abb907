//! The tags that a project's configuration declares for its own application.

use std::collections::BTreeSet;

use crate::engine::{LintContext, SchemaRequest};
use crate::languages::malloy::vocabulary::properties_at;
use crate::languages::motly::schema::Form;
use crate::languages::motly::schema_file;

#[derive(Default)]
pub struct Declared {
    pub names: BTreeSet<String>,
    /// The schema takes any name. So does one that cannot be read, which has its own finding.
    pub takes_all: bool,
}

impl Declared {
    pub fn of(context: &LintContext) -> Self {
        let options = &context.options.malloy;
        let mut declared = Self { names: options.tags.iter().cloned().collect(), takes_all: false };
        let Some(path) = &options.tag_schema else { return declared };
        let file = context.resolver.schema(SchemaRequest::Url(path)).and_then(Result::ok);
        let schema = file.as_deref().and_then(|it| schema_file::compiled(it)?.schema.as_ref());
        let listed = schema.into_iter().flat_map(|schema| properties_at(schema, &[]));
        declared.names.extend(listed.map(|(name, _)| name.to_owned()));
        let is_open = |form: &&Form| matches!(form, Form::Node(rule) if rule.additional.is_some());
        declared.takes_all = schema.is_none_or(|schema| schema.forms_at(&[]).iter().any(is_open));
        declared
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }
}
