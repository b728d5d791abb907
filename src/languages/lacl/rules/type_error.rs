use super::{Context, Diagnostic, Fault, Rule, Span, Type, code, rule};
use crate::languages::lacl::value;

rule! {
    /// A value has the wrong type for its operator, its annotation or its schema.
    ///
    /// LACL never converts or guesses: a value is a string, however it looks, unless an annotation
    /// or a schema says otherwise. Operators take single values, not lists.
    "lacl-type-error": Error, Evaluation,
    bad: "width = 40\ndouble := 2 * width",
    good: "width [int] = 40\ndouble := 2 * width",
}

const UNTYPED: &str = "a field is a string unless it has a type, as in `name [int] = 1`";

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_fault(word)
}

fn word(span: Span, typed: &str, fault: &Fault) -> Option<Diagnostic> {
    let finding = |message: String| Diagnostic::new(span, message);
    Some(match fault {
        &Fault::Value(value::Fault::Operands(left, right), _) => {
            let [one, other] = [left, right].map(Type::with_article);
            let finding = finding(format!("`{typed}` is not defined for {one} and {other}"));
            if left == Type::String || right == Type::String {
                finding.with_help(UNTYPED)
            } else {
                finding
            }
        }
        Fault::ListOperand => {
            finding(format!("{} is a list, which no operator takes", code(typed)))
        }
        Fault::Mismatch { found, wanted, schema } => {
            let [has, needs] = [*found, *wanted].map(Type::with_article);
            let finding = finding(format!("this is {has}, where {needs} is needed"));
            match schema {
                Some(place) => finding.with_related(place.clone(), "declared here"),
                None if *found == Type::String => finding.with_help(UNTYPED),
                None => finding.with_help(format!("annotate the field as `[{}]`", found.name())),
            }
        }
        Fault::NotAList(schema) => {
            Diagnostic::new(span, "this is a single value, where a list is needed")
                .with_related(schema.clone(), "declared here")
                .with_help("write `name:`, and below it a `- item` line for each value")
        }
        Fault::WrongSort { is_field } => {
            let (found, wanted) =
                if *is_field { ("field", "section") } else { ("section", "field") };
            finding(format!(
                "{} is a {found}, but the schema has a {wanted} of that name",
                code(typed)
            ))
        }
        _ => return None,
    })
}
