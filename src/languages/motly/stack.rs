//! Lints files as they are loaded: in stacks, each layer on top of those before it.
//! A lone file is a stack of one layer.
//!
//! A layer's text is checked once. Each stack's model is checked on its own, and its findings are
//! merged with those of the others. Then each layer's settings and comments have their say.

use std::sync::Arc;

use super::directive::Directive;
use super::model::{Model, first_difference};
use super::rules::{self, Context, Surface};
use super::syntax::Document;
use super::{schema, schema_file};
use crate::diagnostic::{Diagnostic, Scope};
use crate::engine::{Findings, LintContext, Resolver, SchemaFile};
use crate::options::LintOptions;
use crate::text::Source;

/// How a stack finds its schema: through the `#!` line and the surroundings of one layer.
pub struct SchemaChoice<'r> {
    pub layer: usize,
    pub directive: Option<Directive>,
    pub resolver: &'r dyn Resolver,
}

impl<'r> SchemaChoice<'r> {
    /// The topmost layer that asks for a schema decides.
    pub fn of(layers: &[(&Source, &'r dyn Resolver)]) -> Option<Self> {
        layers.iter().enumerate().rev().find_map(|(layer, &(source, resolver))| {
            let directive = Directive::read(&source.text, source.line(0));
            let asks = !matches!(schema::find(directive.as_ref(), resolver), Ok(None));
            asks.then_some(Self { layer, directive, resolver })
        })
    }

    pub fn file(&self) -> Option<Arc<SchemaFile>> {
        Some(schema::find(self.directive.as_ref(), self.resolver).ok()??.0)
    }
}

/// The findings in the value of some sound layers. Each names its file, if its layer does.
pub fn check(
    layers: &[&Surface],
    schema: Option<&SchemaChoice>,
    context: &LintContext,
) -> Vec<Diagnostic> {
    let model = Model::evaluate(layers.iter().map(|layer| layer.document));
    if let Some(limit) = model.limit_met() {
        return vec![limit];
    }
    // The rules ask the schema only about a key that a higher layer adds.
    let file = if layers.len() > 1 { schema.and_then(SchemaChoice::file) } else { None };
    let mut facts = Context::new(&model, layers, context.options);
    facts.schema = file.as_deref().and_then(|it| schema_file::compiled(it)?.schema.as_ref());
    let mut findings = Findings::for_lint(context.options);
    rules::check_model(&facts, &mut findings);

    let Some(schema) = schema else { return findings.found };
    let context = LintContext { resolver: schema.resolver, ..*context };
    schema_file::check(&model, schema.directive.as_ref(), &context, &mut findings);
    // What names no file by now is about the `#!` line.
    let asker = layers[schema.layer].document.file.as_ref();
    findings.found.into_iter().map(|finding| finding.in_file(asker)).collect()
}

/// Adds the findings in a layer's own text, and those that its stacks have for it.
pub fn check_layer(
    layer: &Surface,
    from_stacks: Vec<Diagnostic>,
    options: &LintOptions,
    findings: &mut Findings,
) {
    findings.is_partial |= !is_complete(&from_stacks);
    rules::check_text(layer, options, findings);
    findings.adopt(from_stacks);
}

/// Whether the findings come from a stack that was checked to its end.
pub fn is_complete(findings: &[Diagnostic]) -> bool {
    findings.iter().all(|finding| finding.info.scope != Scope::Fatal)
}

pub fn have_one_value<'b, 'a>(
    before: impl IntoIterator<Item = &'b Document<'b>>,
    after: impl IntoIterator<Item = &'a Document<'a>>,
) -> bool {
    first_difference(&Model::evaluate(before).tree, &Model::evaluate(after).tree).is_none()
}

/// The settings under which a stack is checked: a rule runs unless every layer has it off.
pub fn joint_options<'o>(mut layers: impl Iterator<Item = &'o LintOptions>) -> LintOptions {
    let mut joint = layers.next().cloned().unwrap_or_default();
    let optional = rules::repeated_override::RULE.info;
    for own in layers {
        let asked_for = joint.severity_of(optional).or(own.severity_of(optional));
        joint
            .rules
            .retain(|name, severity| severity.is_none() && own.rules.get(name) == Some(&None));
        if asked_for.is_some() {
            joint.rules.insert(optional.name.to_owned(), asked_for);
        }
        joint.target = joint.target.stricter(own.target);
    }
    joint
}

/// How a finding in a layer relates to the other layers of its stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blame {
    /// The statement is wrong.
    Statement,
    /// A key is lacking, which any layer could supply.
    Omission,
    /// The statement does nothing, which is no fault while another stack needs it.
    Idleness,
}

impl Blame {
    pub fn of(finding: &Diagnostic) -> Self {
        use rules::schema::{missing_required, requires_violation};
        use rules::{delete_of_missing_key, repeated_override};
        if [missing_required::RULE.info, requires_violation::RULE.info].contains(&finding.info) {
            Blame::Omission
        } else if [delete_of_missing_key::RULE.info, repeated_override::RULE.info]
            .contains(&finding.info)
        {
            Blame::Idleness
        } else {
            Blame::Statement
        }
    }
}
