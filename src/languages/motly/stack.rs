//! Lints files as they are loaded: in stacks, each layer on top of those before it.
//!
//! A layer's text is checked once. Each stack's model is checked on its own, and its findings are
//! merged with those of the others. Then each layer's settings and comments have their say.

use std::sync::Arc;

use super::directive::Directive;
use super::frontend::Motly;
use super::model::{Model, first_difference};
use super::rules::{self, Context, Surface};
use super::syntax::Document;
use super::{schema, schema_file};
use crate::diagnostic::{Diagnostic, Scope, general};
use crate::engine::{Claims, Findings, LintContext, Resolver, SchemaFile, Verdict, frontend};
use crate::options::LintOptions;
use crate::text::Source;

/// A parsed file, whose document names its source.
pub struct Layer<'a> {
    surface: Surface<'a>,
    syntax_errors: Vec<Diagnostic>,
}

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

impl<'a> Layer<'a> {
    pub fn of(document: &'a Document<'a>) -> Self {
        Self { surface: Surface::of(document), syntax_errors: rules::syntax_errors(document) }
    }

    pub fn is_broken(&self) -> bool {
        !self.syntax_errors.is_empty()
    }

    pub fn comment_count(&self) -> usize {
        self.surface.document.comments.len()
    }

    pub fn document(&self) -> &'a Document<'a> {
        self.surface.document
    }

    pub fn claims(&self) -> Claims<'a> {
        Claims::of(&frontend::suppressions::<Motly>(self.surface.text, self.document()), false)
    }

    fn source(&self) -> Option<&Arc<Source>> {
        self.surface.document.file.as_ref()
    }

    /// Adds the findings in its text to those from its stacks, under its own settings and comments.
    ///
    /// Unless `has_all_stacks`, a comment may be needed in one that was not checked.
    pub fn verdict(
        &self,
        from_stacks: Vec<Diagnostic>,
        has_all_stacks: bool,
        context: &LintContext,
    ) -> Verdict {
        let own =
            |finding: Diagnostic| self.source().into_iter().fold(finding, Diagnostic::seen_from);
        if self.is_broken() {
            return Verdict {
                findings: self.syntax_errors.iter().cloned().map(own).collect(),
                broken_parts: 1,
            };
        }
        let Surface { text, document, .. } = self.surface;
        let mut findings = Findings::for_lint(context.options);
        rules::check_text(&self.surface, context.options, &mut findings);
        findings.adopt(from_stacks.into_iter().map(own));
        let mut findings =
            findings.finish(text, &frontend::suppressions::<Motly>(text, document), context.rules);
        findings.retain(|finding| has_all_stacks || *finding.info != general::UNUSED_SUPPRESSION);
        Verdict { findings, broken_parts: 0 }
    }
}

fn evaluate<'a>(layers: &[&Layer<'a>]) -> Model<'a> {
    Model::evaluate(layers.iter().map(|layer| layer.surface.document))
}

/// The findings in a stack of sound layers, each of which names its file.
pub fn check(
    layers: &[&Layer],
    schema: Option<&SchemaChoice>,
    context: &LintContext,
) -> Vec<Diagnostic> {
    let model = evaluate(layers);
    if let Some(limit) = model.limit_met() {
        return vec![limit];
    }
    let surfaces = Vec::from_iter(layers.iter().map(|layer| &layer.surface));
    let file = schema.and_then(SchemaChoice::file);
    let mut facts = Context::new(&model, &surfaces, context.options);
    facts.schema = file.as_deref().and_then(|it| schema_file::compiled(it)?.schema.as_ref());
    let mut findings = Findings::for_lint(context.options);
    rules::check_model(&facts, &mut findings);
    let Some(&SchemaChoice { layer, ref directive, resolver }) = schema else {
        return findings.found;
    };
    schema_file::check(
        &model,
        directive.as_ref(),
        &LintContext { resolver, ..*context },
        &mut findings,
    );
    // What names no file by now is about the `#!` line.
    findings.found.into_iter().map(|finding| finding.in_file(layers[layer].source())).collect()
}

/// Whether the findings come from a stack that was checked to its end.
pub fn is_complete(findings: &[Diagnostic]) -> bool {
    findings.iter().all(|finding| finding.info.scope != Scope::Fatal)
}

pub fn have_one_value(before: &[&Layer], after: &[&Layer]) -> bool {
    let (before, after) = (evaluate(before), evaluate(after));
    first_difference(&before.tree, &after.tree).is_none()
}

/// The settings under which a stack is checked: a rule runs unless every layer has it off.
pub fn joint_options<'o>(mut layers: impl Iterator<Item = &'o LintOptions>) -> LintOptions {
    let mut joint = layers.next().cloned().unwrap_or_default();
    for own in layers {
        joint
            .rules
            .retain(|name, severity| severity.is_none() && own.rules.get(name) == Some(&None));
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
        if [missing_required::RULE.info, requires_violation::RULE.info].contains(&finding.info) {
            Blame::Omission
        } else if finding.info == rules::delete_of_missing_key::RULE.info {
            Blame::Idleness
        } else {
            Blame::Statement
        }
    }
}
