use super::{Context, Diagnostic, FlawKind, Miss, Rule, code, rule};
use crate::languages::motly::schema::{Flaw, NOTES, REFINEMENTS, RELATIONS, STRUCTURE, Scalar};
use crate::limits::MAX_NESTING;
use crate::text::nearest;

rule! {
    /// A schema has a mistake in it.
    ///
    /// It is reported once, in the schema, and no file is checked against that schema until it is
    /// fixed. The loader ignores most such mistakes, and so checks less than the author thinks.
    ///
    /// The unsafe fix uses a near name, when the schema itself is the file being linted.
    "invalid-schema": Error, Lint,
    bad: "#! schema=motly-schema\nREQIURED { port = integer }",
    good: "#! schema=motly-schema\nREQUIRED { port = integer }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let mut findings = context.each_flaw(|flaw| word(context, flaw));
    if let Some(Miss::NotASchema { span, name, verdict }) = &context.miss {
        findings.push(Diagnostic::new(*span, format!("{} {verdict}", code(name))));
    }
    findings
}

fn word(context: &Context, flaw: &Flaw) -> Option<Diagnostic> {
    use FlawKind::*;
    let say = |message: &str, help: &str| context.at_flaw(flaw, message).with_help(help);
    Some(match &flaw.kind {
        Loader(_) => return None,
        RetiredLanguage => {
            let path = context.model.path(flaw.node);
            let message = format!(
                "{path} belongs to the lower-case schema language, which was retired in version 0.6"
            );
            Diagnostic::new(flaw.span, message).with_help("write `REQUIRED`, `OPTIONAL`, `TYPES` and `ADDITIONAL`, and put refinements in `VALUE = type { ... }`")
        }
        Link => say("a schema cannot hold a link", "clone it with `:=`, or name a type in `TYPES`"),
        BuiltInName => say("a type cannot take the name of a built-in one", "choose another name"),
        Stray(key, allowed) => match proper_place(key, allowed) {
            Some(help) => say(&format!("`{key}` cannot stand here"), &help),
            None => {
                let help = format!("the directives here are `{}`", allowed.join("`, `"));
                say(&format!("{} is not a directive", code(key)), &help)
                    .did_you_mean(nearest(key, allowed.iter().copied()))
            }
        },
        NotABlock => say("a block is expected, not a value", "write `NAME { key = type }`"),
        NotAString => say("a string is expected", "write a name, or text in quotes"),
        NotAList => say("an array with at least one element is expected", "write `[a, b]`"),
        NotANumber(name) => {
            let what = if name.ends_with("LENGTH") { "a whole number" } else { "a number" };
            say(&format!("{what} is expected"), &format!("write `{name} = 1`"))
        }
        NotAMember(kind) => say(
            &format!("{} is expected", kind.noun()),
            "every member of an `ENUM` has the value's type",
        ),
        UnknownType(name, near) => {
            let help = "define it in `TYPES`, or use `string`, `number`, `integer`, `boolean`, `date`, `flag`, `tag` or `any`";
            say(&format!("there is no type {}", code(name)), help)
                .did_you_mean(near.as_deref().map(spell_word))
        }
        UnknownSibling(name, near) => context
            .at_flaw(flaw, &format!("the required sibling {} is not allowed here", code(name)))
            .did_you_mean(near.as_deref().map(spell_word)),
        ListOfTypes => say(
            "a list of types is short for a union only in `TYPES`",
            "write `name { ONEOF = [...] }`, or `\"Type[]\"` for an array",
        ),
        RequiredAndOptional => {
            say("a property cannot be both required and optional", "remove one of the two")
        }
        EndlessType => say(
            "the type is defined in terms of itself",
            "a type can refer to itself only through a property or an array",
        ),
        EndlessValue => say(
            &format!(
                "the type is defined in terms of itself, or of more than {MAX_NESTING} others"
            ),
            "base it on a built-in type",
        ),
        TypeWithoutValue(name) => say(
            &format!("the type {} has no `VALUE`", code(name)),
            "use `string`, `number`, `integer`, `boolean`, `date`, or a type that has a `VALUE`",
        ),
        EmptyRange => say("the maximum is below the minimum", "no value can pass: swap them"),
        Inapplicable(name, kind) => say(
            &format!("`{name}` does not apply to {}", kind.noun()),
            "`MIN` and `MAX` are for numbers; `MATCHES`, `MIN_LENGTH` and `MAX_LENGTH` for strings",
        ),
        InvalidPattern(cause, advice) => say(
            &format!("the pattern is not valid: {cause}"),
            advice.as_deref().unwrap_or(
                "`MATCHES` takes a JavaScript regular expression, best written in single quotes",
            ),
        ),
    })
}

/// Where `key` belongs, if it is a directive at all.
fn proper_place(key: &str, allowed: &[&str]) -> Option<String> {
    let help = match key {
        "TYPES" => "`TYPES` belongs at the root",
        _ if REFINEMENTS.contains(&key) => {
            return Some(format!("write `VALUE = type {{ {key} = ... }}`"));
        }
        _ if RELATIONS.contains(&key) => {
            "it belongs on a property's definition, in `REQUIRED` or `OPTIONAL`"
        }
        _ if STRUCTURE.contains(&key) && allowed.contains(&"ONEOF") => {
            "`ONEOF` stands alone: move this into each of its types"
        }
        _ if STRUCTURE.contains(&key) || NOTES.contains(&key) => {
            "write the definition as a block: `name { VALUE = type  ... }`"
        }
        _ => return None,
    };
    Some(help.to_owned())
}

fn spell_word(word: &str) -> String {
    Scalar::String(word.to_owned()).spelt()
}
