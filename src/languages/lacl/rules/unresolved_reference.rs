use super::{Context, Diagnostic, Fault, Miss, Rule, code, rule};

rule! {
    /// A reference names no field.
    ///
    /// A word in an expression is a reference. It is looked for in its own section, then in each
    /// section around that. Text needs quotes, and `true` and `false` are references like any other
    /// word.
    ///
    /// The unsafe fix writes the reference that was probably meant.
    "lacl-unresolved-reference": Error, Evaluation,
    bad: "\
# build
folder = out
# deploy
source := folder",
    good: "\
# build
folder = out
# deploy
source := build.folder",
}

const NO_BOOL: &str = "an expression has no literal for a bool: write `name [bool] = true`";
const AS_TEXT: &str =
    "if this is meant as it stands, put it in double quotes, or write `=` in place of `:=`";

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_fault(|span, typed, fault| {
        let unknown =
            || Diagnostic::new(span, format!("there is no field {} in scope", code(typed)));
        let Fault::Reference(miss) = fault else { return None };
        Some(match miss {
            Miss::Unknown(_) if matches!(typed, "true" | "false") => unknown().with_help(NO_BOOL),
            Miss::Unknown(meant) => unknown().with_help(AS_TEXT).did_you_mean(meant.as_ref()),
            Miss::Section(section) => {
                Diagnostic::new(span, format!("{} is a section, and has no value", code(typed)))
                    .with_related(*section, "opened here")
                    .with_help("name one of its fields")
            }
            _ => return None,
        })
    })
}
