use super::{Context, Diagnostic, Flaw, FlawKind, Rule, Span, code, condition, rule};
use crate::engine::Capped;
use crate::languages::malloy::route::bracketed_name;
use crate::languages::malloy::scanner::Annotation;
use crate::languages::malloy::structure::Role;
use crate::languages::malloy::token::is_one_of;
use crate::languages::malloy::vocabulary::near_miss;

rule! {
    /// Publisher does not take an `#(authorize)` as a gate.
    ///
    /// A misspelt one is ignored, which leaves the data open to all. One in the wrong case, or not on a
    /// source, fails the package's load. So does a condition that is empty, has an unclosed quote or
    /// text after its closing quote, or names a given that the file neither declares nor imports. The
    /// same holds for `#(access_filter)`.
    ///
    /// Outside a Publisher package a near miss is a warning, and nothing else is checked. The unsafe
    /// fix corrects the name.
    "invalid-authorize": Error, Lint,
    companions: &[("publisher.json", "{ \"name\": \"shop\" }")],
    bad: "\
given: ROLE :: string
#(authorise) \"$ROLE = 'admin'\"
source: salaries is duckdb.table('salaries.csv')",
    good: "\
given: ROLE :: string
#(authorize) \"$ROLE = 'admin'\"
source: salaries is duckdb.table('salaries.csv')",
}

const GATES: [&str; 2] = ["authorize", "access_filter"];

fn check(context: &Context) -> Vec<Diagnostic> {
    let routes = context.scan.annotations.iter().enumerate();
    let routes = routes.filter_map(|(index, it)| as_route(context, index, it)).flatten();
    let tags = context.each_flaw(|flaw| {
        let gate = meant_gate(flaw.tag.name()).filter(|_| is_gate_as_tag(flaw))?;
        let message = format!("{} is only a tag here, so the data has no gate", flaw.tag.shown());
        let help = format!("write `#({gate})` and then the condition, above the source");
        Some(Diagnostic::new(flaw.tag.span(), message).with_help(help))
    });
    routes.chain(tags).map(|finding| finding.mild_if(!context.options.apps.publisher)).capped()
}

pub fn is_gate_as_tag(flaw: &Flaw) -> bool {
    flaw.tag.is_top_level()
        && matches!(flaw.kind, FlawKind::Unknown(_))
        && meant_gate(flaw.tag.name()).is_some()
}

fn meant_gate(name: &str) -> Option<&'static str> {
    let is_form_of = |gate: &&str| {
        name == *gate
            || (*gate == GATES[0] && is_one_of(name, &["auth", "authorization", "authorisation"]))
    };
    GATES.into_iter().find(is_form_of).or_else(|| near_miss(name, GATES.into_iter()))
}

fn as_route(context: &Context, index: usize, annotation: &Annotation) -> Option<Vec<Diagnostic>> {
    let (name, "") = bracketed_name(annotation.route)? else { return None };
    let gate = meant_gate(name)
        .filter(|&gate| gate == name || !context.options.routes.contains_key(name))?;
    let route = Span::of_part(context.text, annotation.route);
    if gate != name {
        let message =
            format!("Publisher does not know {}, so the data has no gate", code(annotation.route));
        return Some(vec![Diagnostic::new(route, message).correcting_to(&format!("({gate})"))]);
    }
    let owner = context.outline.owner_of(index).filter(|_| context.options.apps.publisher)?;
    let message = match owner.role {
        Role::Source if annotation.is_closed => {
            return Some(condition::faults(context, annotation));
        }
        Role::Source | Role::Unknown => return None,
        _ => format!("Publisher refuses `#({gate})` on {}", owner.described()),
    };
    let finding = Diagnostic::new(annotation.prefix_span(), message);
    Some(vec![finding.with_help("write it with its condition, above a `source:`")])
}
