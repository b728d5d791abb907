use super::{Diagnostic, Program, Rule, plural, rule};
use crate::engine::Capped;
use crate::languages::motion::program::{Fault, Malformed};

rule! {
    /// A special form has the wrong shape.
    ///
    /// The usual cause is a body of several expressions. Each form takes exactly one, so put them
    /// in one more pair of parentheses. A form whose name the file defines itself is not checked.
    "motion-malformed-form": Error, Lint,
    bad: "(while (more) (read) (show))",
    good: "(while (more) ((read) (show)))",
}

fn check(program: &Program) -> Vec<Diagnostic> {
    program.malformed.iter().map(finding).capped()
}

fn finding(Malformed { form, item, fault }: &Malformed) -> Diagnostic {
    let name = form.name;
    let mut help = format!("write `({name} {})`", form.usage);
    let message = match *fault {
        Fault::Count(count) => {
            if form.ends_with_body() && count > form.header() + 1 {
                help.push_str("; several expressions go in one list: `((first) (second))`");
            }
            format!("`{name}` does not take {}", plural(count, "argument"))
        }
        Fault::Expected(what) => format!("`{name}` needs {what} here"),
    };
    Diagnostic::new(item.span, message).with_help(help)
}
