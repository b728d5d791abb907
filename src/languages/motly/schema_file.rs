//! Compiles a schema once for all the files that use it, and holds a model against it.

use std::sync::Arc;

use super::directive::Directive;
use super::model::Model;
use super::rules::schema::{Context, RULES, unchecked_value};
use super::schema::{
    self, META_SCHEMA, Miss, Reading, STRUCTURE, Schema, Violation, foreign, validate,
};
use super::{rules, sites, syntax};
use crate::diagnostic::Diagnostic;
use crate::engine::{Claims, Findings, LintContext, SchemaFile, commands};
use crate::options::{LintOptions, Target};
use crate::workers::Workers;

pub struct Loaded {
    /// With an error among the findings there is none.
    pub schema: Option<Schema>,
    /// They lie in the schema file.
    pub findings: Vec<Diagnostic>,
}

/// `None` if the file is no schema at all.
pub fn compiled(file: &SchemaFile) -> Option<&Loaded> {
    file.memo.once(|| load(file)).as_ref()
}

pub fn looks_like_a_schema(text: &str) -> bool {
    let opens_directive = |line: &str| {
        let (word, rest) = line.split_at(syntax::literal::bare_length(line));
        let rest = rest.trim_start();
        let takes_block =
            ["REQUIRED", "OPTIONAL", "TYPES"].iter().any(|name| word.eq_ignore_ascii_case(name));
        if takes_block {
            rest.trim_start_matches([':', ' ']).starts_with(['{', '.'])
        } else {
            STRUCTURE[3..].contains(&word)
        }
    };
    let mut lines = text.trim_start_matches(crate::text::BOM).lines().map(str::trim_start);
    lines
        .any(|line| opens_directive(line) || (line.starts_with("#!") && line.contains(META_SCHEMA)))
}

fn load(file: &SchemaFile) -> Option<Loaded> {
    let (source, documents) =
        (&file.source, [syntax::parse_source(Workers::default(), &file.source)]);
    let is_motly = documents[0].slips.is_empty() && file.has_known_name;
    if !is_motly && !looks_like_a_schema(&source.text) {
        return None;
    }
    let model = Model::evaluate(&documents);
    let errors = rules::evaluation_errors(&model);
    if !errors.is_empty() {
        return Some(Loaded { schema: None, findings: errors });
    }
    let schema::Compiled { constraints, root, flaws } = schema::compile(&model);
    let is_sound = !flaws.iter().any(schema::Flaw::spoils_the_schema);
    // Each file that uses the schema drops the findings of the rules that it has off.
    let every_rule = LintOptions { target: Target::Loader09, ..LintOptions::default() };
    let mut findings = Findings::for_lint(&every_rule);
    findings.run(RULES, &Context { flaws, ..Context::new(&model) });
    let mut findings = findings.into_all();
    if is_sound {
        // The schema's own comments may suppress its warnings.
        let comments =
            documents[0].comments.iter().map(|&span| (span, &span.of(&source.text)[1..]));
        Claims::of(&commands::find(comments, || sites::of(&documents[0])), false)
            .drop_claimed(&mut findings);
    }
    Some(Loaded {
        schema: is_sound.then(|| Schema { source: Arc::clone(source), constraints, root }),
        findings: findings.into_iter().map(|finding| finding.in_file(Some(source))).collect(),
    })
}

/// Runs the rules that have to do with the document's schema.
pub fn check(
    model: &Model,
    directive: Option<&Directive>,
    lint: &LintContext,
    findings: &mut Findings,
) {
    check_where(model, directive, lint, findings, |_| true);
}

/// Like [`check`], for a schema that has a say in only a part of the model.
pub fn check_where(
    model: &Model,
    directive: Option<&Directive>,
    lint: &LintContext,
    findings: &mut Findings,
    counts: impl Fn(&Violation) -> bool,
) {
    let (file, span) = match schema::find(directive, lint.resolver) {
        Ok(Some(found)) => found,
        Ok(None) => return,
        Err(miss) => {
            return findings.run(RULES, &Context { miss: Some(miss), ..Context::new(model) });
        }
    };
    let mut context = Context::new(model);
    if schema::built_in(META_SCHEMA).is_some_and(|meta| Arc::ptr_eq(&file, &meta)) {
        // The compiler knows more than a schema can say about schemas.
        context.flaws = schema::compile(model).flaws;
    }
    match compiled(&file) {
        None => {
            let (name, verdict) =
                (file.source.name.clone(), foreign::verdict_on(&file.source.text));
            context.miss = Some(Miss::NotASchema { span, name, verdict });
        }
        Some(_) if context.flaws.iter().any(schema::Flaw::spoils_the_schema) => {}
        Some(loaded) => {
            findings.adopt(loaded.findings.iter().cloned());
            context.schema = loaded.schema.as_ref();
        }
    }
    match context.schema.map(|schema| (schema, validate(schema, model, Reading::Ours))) {
        Some((schema, Ok(violations))) => {
            context.violations = violations.into_iter().filter(counts).collect();
            // No loader reads a file with one of our own schemas.
            if lint.options.target == Target::Loader09 && !file.source.name.starts_with('<') {
                match validate(schema, model, Reading::Loaders) {
                    Ok(violations) => context.loader_violations = violations,
                    Err((limit, node)) => findings.adopt([limit.at(model.origin(node))]),
                }
            }
        }
        Some((_, Err((limit, node)))) => findings.adopt([limit.at(model.origin(node))]),
        None => {}
    }
    findings.adopt(unchecked_value::findings(&context));
    findings.run(RULES, &context);
}
