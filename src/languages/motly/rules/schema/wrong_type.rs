use super::{Context, Diagnostic, Fault, Rule, Violation, Worded, code, listed, rule};
use crate::languages::motly::model::NodeId;
use crate::languages::motly::schema::{ConstraintId, Form, Trial, ValueType};
use crate::languages::motly::syntax::{Value, ValueKind, literal};

rule! {
    /// A value does not have the schema's type.
    ///
    /// A link is judged by its target, and `@env` passes as a string. A node that fits no member of
    /// a union gets one finding, which explains the closest member.
    ///
    /// The unsafe fix adds or removes quotes or an `@`, where that gives the right type.
    "wrong-type": Error, Lint,
    companions: &[("schema.motly", "REQUIRED { port = integer }")],
    bad: "#! url=\"schema.motly\"\nport = \"8080\"",
    good: "#! url=\"schema.motly\"\nport = 8080",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_violation(word)
}

pub fn word(context: &Context, &Violation { node, ref fault, .. }: &Violation) -> Worded {
    let finding = match *fault {
        Fault::WrongType(kind) => {
            let finding = context.must(node, &format!("be {}", kind.noun()));
            let own = context.own_value_span(node).and(context.model.value(node));
            match own.and_then(|slot| respelt(slot.value(), kind)) {
                Some(text) => finding.correcting_to(&text),
                None => finding,
            }
        }
        Fault::Link => context.at_value(node, format!("{} is a link", context.model.path(node))),
        Fault::NoMember { union, closest, ref trial } => {
            return Some((
                no_member(context, node, [union, closest], trial)?,
                "the types that it may have",
            ));
        }
        _ => return None,
    };
    Some((finding, "the schema's type"))
}

/// The value as the `wanted` type spells it, if that takes only quotes or an `@`.
fn respelt(value: Value, wanted: ValueType) -> Option<String> {
    use ValueType::{Boolean, Date, Integer, Number};
    let text = value.string().unwrap_or_default();
    let is_number = literal::is_number(&text) && !text.starts_with('0');
    match wanted {
        ValueType::String if matches!(value.kind, ValueKind::Number) => {
            Some(literal::quote(value.raw))
        }
        Number if is_number => Some(text.into()),
        Integer if is_number && !text.contains(['.', 'e', 'E']) => Some(text.into()),
        Boolean if text == "true" || text == "false" => Some(format!("@{text}")),
        Date if literal::date_parts(&text).is_some() => Some(format!("@{text}")),
        _ => None,
    }
}

/// Explains the closest member of a union, and within it the closest member of any nested one.
fn no_member(
    context: &Context,
    node: NodeId,
    [union, closest]: [ConstraintId; 2],
    mut trial: &Trial,
) -> Option<Diagnostic> {
    let (schema, path) = (context.schema?, |node: NodeId| context.model.path(node));
    let Form::Union(members) = &schema.constraints[union].form else { return None };
    let members = listed(members.iter().map(|&member| schema.type_name(member)));
    if trial.distance.0 {
        return Some(context.must(node, &format!("be one of the types {members}")));
    }
    while let Some(Violation { fault: Fault::NoMember { trial: inner, .. }, .. }) =
        trial.violations.first()
        && !inner.distance.0
    {
        trial = inner;
    }
    let causes = trial.violations.iter().filter_map(|cause| match cause.fault {
        Fault::NoMember { .. } => {
            let message = format!(
                "{} has none of its types: it {}",
                path(cause.node),
                context.actual(cause.node)
            );
            Some(context.at_value(cause.node, message))
        }
        _ => Some(super::word(context, cause)?.0),
    });
    let mut causes: Vec<Diagnostic> = causes.collect();
    // A misspelt key also shows as a missing one, and is the better lead.
    causes.sort_by_key(|cause| cause.fix.is_none());
    let message = format!("{} is none of {members}", path(node));
    let Some((first, others)) = causes.split_first() else {
        return Some(context.at_value(node, message));
    };
    let message = format!(
        "{message}; closest is {}, where {}",
        code(&schema.type_name(closest)),
        first.message
    );
    let finding = Diagnostic { message, ..first.clone() };
    Some(
        others
            .iter()
            .fold(finding, |finding, it| finding.with_related(it.place.clone(), &it.message)),
    )
}
