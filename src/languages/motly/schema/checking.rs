//! Finds a document's schema, and checks the document against it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::compile::compile;
use super::explain::Explainer;
use super::load::{META_SCHEMA, built_in, compiled};
use super::validate::{Fault, Reading, Violation, validate};
use super::value_rules::LOADER_MISMATCH;
use super::{INVALID_SCHEMA, Schema};
use crate::diagnostic::Diagnostic;
use crate::languages::motly::directive::{Directive, Setting};
use crate::languages::motly::model::{Model, NodeId};
use crate::languages::motly::syntax::literal;
use crate::languages::{LintContext, Resolver, SchemaFailure, SchemaFile, SchemaRequest};
use crate::options::Target;
use crate::text::{Span, code};

static NOT_FOUND: &crate::diagnostic::RuleInfo =
    &crate::languages::motly::rules::schema::schema_not_found::RULE.info;

/// The schema that applies, with the place that asks for it; and what went wrong in finding it.
pub fn find(
    directive: Option<&Directive>,
    resolver: &dyn Resolver,
) -> (Option<(Arc<SchemaFile>, Span)>, Vec<Diagnostic>) {
    let (url, schema_code) = (
        directive.and_then(|directive| directive.url.as_ref()),
        directive.and_then(|directive| directive.schema.as_ref()),
    );
    let requests = [
        Some((SchemaRequest::Imposed, Span::default())),
        url.map(|url| (SchemaRequest::Url(&url.text), url.span)),
        schema_code.map(|name| (SchemaRequest::Code(&name.text), name.span)),
        Some((SchemaRequest::ByPath, Span::default())),
    ];
    let mut warning = None;
    for (request, span) in requests.into_iter().flatten() {
        let built_in =
            || if let SchemaRequest::Code(name) = request { built_in(name).map(Ok) } else { None };
        match resolver.schema(request).or_else(built_in) {
            Some(Ok(file)) => return (Some((file, span)), Vec::new()),
            Some(Err(SchemaFailure::Unreadable { name, cause })) => {
                let finding = Diagnostic::new(
                    span,
                    format!("the schema {} cannot be read: {cause}", code(&name)),
                )
                .of_rule(NOT_FOUND);
                let is_relative = matches!(request, SchemaRequest::Url(url) if !url.contains(':'));
                return (
                    None,
                    vec![if is_relative {
                        finding.with_help("the path is taken from this file's own folder")
                    } else {
                        finding
                    }],
                );
            }
            Some(Err(SchemaFailure::NotAllowed { host })) => {
                warning = url.map(|url| not_fetched(url, &host))
            }
            None => {}
        }
    }
    let unknown =
        || schema_code.filter(|_| url.is_none() && resolver.has_configuration()).map(unknown_code);
    (None, warning.or_else(unknown).into_iter().collect())
}

fn not_fetched(url: &Setting, host: &str) -> Diagnostic {
    Diagnostic::new(url.span, "this schema is remote, so the file was not checked against it").of_rule(&crate::languages::motly::rules::schema::remote_schema::RULE.info).with_help(format!(
        "in motly-config.motly, map the URL to a local copy in `schemas`, or allow it with {}; or pass `--fetch-schemas`",
        code(&format!("schema_hosts = [{}]", literal::quote(host)))
    ))
}

fn unknown_code(name: &Setting) -> Diagnostic {
    let mapping =
        code(&format!("schemas {{ {} = \"schema.motly\" }}", literal::spell_name(&name.text)));
    let near = crate::text::nearest(&name.text, [META_SCHEMA, super::CONFIG_SCHEMA])
        .map(|near| format!("did you mean `{near}`? Else "));
    Diagnostic::new(name.span, format!("no schema is known for {}, so the file was not checked against one", code(&name.text)))
        .of_rule(&crate::languages::motly::rules::schema::unknown_schema_code::RULE.info)
        .with_help(format!("{}map it in motly-config.motly with {mapping}, or add a `url`; an organisation's own codes start with `x-`", near.unwrap_or_default()))
}

/// Every finding that has to do with the document's schema, under the name of its rule.
pub fn check(model: &Model, directive: Option<&Directive>, lint: &LintContext) -> Vec<Diagnostic> {
    let (found, mut findings) = find(directive, lint.resolver);
    let Some((file, span)) = found else { return findings };
    if built_in_is(&file, META_SCHEMA) {
        // The compiler knows more than a schema can say about schemas.
        findings = compile(model).findings;
        if findings.iter().any(|finding| finding.info == INVALID_SCHEMA) {
            return findings;
        }
    }
    let loaded = compiled(&file);
    match loaded.findings() {
        Some(in_schema) => findings.extend_from_slice(in_schema),
        None => findings.push(
            Diagnostic::new(span, format!("{} is not a MOTLY schema", code(&file.source.name)))
                .of_rule(INVALID_SCHEMA),
        ),
    }
    // No loader reads a file with one of our own schemas.
    let is_built_in = file.source.name.starts_with('<');
    findings.extend(
        loaded
            .schema()
            .map(|schema| {
                violations(schema, model, lint.options.target == Target::Loader09 && !is_built_in)
            })
            .unwrap_or_default(),
    );
    findings
}

fn built_in_is(file: &Arc<SchemaFile>, name: &str) -> bool {
    built_in(name).is_some_and(|built_in| Arc::ptr_eq(file, &built_in))
}

fn violations(schema: &Schema, model: &Model, also_as_the_loader: bool) -> Vec<Diagnostic> {
    let run = |reading: Reading| {
        validate(schema, model, reading)
            .map_err(|(limit, node)| vec![limit.at(model.tree[node].origin)])
    };
    let ours = match run(Reading::Ours) {
        Ok(ours) => ours,
        Err(limit) => return limit,
    };
    let explainer = Explainer::new(schema, model);
    // A statement that many clones repeat is reported once.
    let mut seen = FxHashSet::default();
    let mut is_new = |node: NodeId, finding: &Diagnostic| {
        let in_schema = finding.related.last().map(|related| related.place.span);
        seen.insert((model.tree[node].origin, finding.span(), finding.rule, in_schema))
    };
    let mut explain_new = |violation: &Violation| {
        Some(explainer.explain(violation)).filter(|finding| is_new(violation.node, finding))
    };
    let mut findings: Vec<Diagnostic> = ours.iter().filter_map(&mut explain_new).collect();
    if also_as_the_loader {
        let faulty: FxHashSet<_> = ours
            .iter()
            .filter(|violation| violation.fails())
            .map(|violation| violation.node)
            .collect();
        let theirs = run(Reading::Loaders).unwrap_or_default();
        let extra = theirs
            .iter()
            .filter(|violation| violation.fails() && !faulty.contains(&violation.node));
        findings.extend(
            extra.filter_map(|violation| Some(mismatch(model, violation, explain_new(violation)?))),
        );
    }
    findings
}

fn mismatch(model: &Model, violation: &Violation, finding: Diagnostic) -> Diagnostic {
    let help = match violation.fault {
        Fault::Link => "it does not follow links: clone with `:=`, or write the value itself",
        _ if model.tree[violation.node].is_deleted => {
            "it counts a deleted key as present: replace the parent's properties with `:` instead"
        }
        _ => {
            "it takes no link or `@env` for a value, counts a deleted key as present, and measures strings in UTF-16 units"
        }
    };
    let message = format!("the loader's schema check refuses this: {}", finding.message);
    Diagnostic { message, fix: None, ..finding.with_help(help).of_rule(LOADER_MISMATCH) }
}
