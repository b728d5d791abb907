//! What must hold for every document, tried on seeded random ones.

use crate::harness::generate;
use crate::harness::property::{Case, Property};
use motly::{FormatOptions, Indent, LineEnding, LintOptions, Target};

fn options_for(seed: u64) -> FormatOptions {
    let mut options = FormatOptions::default();
    if seed.is_multiple_of(3) {
        options.line_width = 10 + seed as usize % 70;
        options.indent = if seed.is_multiple_of(2) { Indent::Tab } else { Indent::Spaces(4) };
        options.trailing_comma = seed % 5 < 3;
        options.line_ending =
            [LineEnding::Auto, LineEnding::Lf, LineEnding::CrLf][seed as usize / 3 % 3];
    }
    options
}

fn findings(text: &str, target: Target) -> Vec<(&'static str, String)> {
    let mut options = LintOptions::default();
    options.target = target;
    motly::lint(text, &options).into_iter().map(|finding| (finding.rule, finding.message)).collect()
}

fn value(text: &str) -> Result<String, Vec<&'static str>> {
    motly::evaluate(text)
        .map(|data| data.to_string())
        .map_err(|errors| errors.iter().map(|error| error.rule).collect())
}

fn notes(text: &str) -> Vec<&str> {
    text.split("# note")
        .skip(1)
        .map(|rest| {
            rest.trim_start_matches([' ', '\t'])
                .split(|c: char| !c.is_ascii_digit())
                .next()
                .unwrap()
        })
        .collect()
}

fn check_formatting(Case { seed, text, .. }: &Case) {
    let options = options_for(*seed);
    let outcome = motly::format(text, &options);
    // Apart from the next line, so that shrinking does not trade this fault for a syntax error.
    assert!(
        !outcome.as_ref().is_err_and(|errors| errors[0].rule == "internal-error"),
        "{outcome:?}"
    );
    let formatted = outcome.unwrap();
    assert_eq!(
        motly::format(&formatted, &options).ok().as_ref(),
        Some(&formatted),
        "not idempotent"
    );
    assert_eq!(value(text), value(&formatted), "{formatted:?}");
    assert_eq!(notes(text), notes(&formatted), "{formatted:?}");
    assert_eq!(text.matches('#').count(), formatted.matches('#').count(), "{formatted:?}");
    let target = if seed.is_multiple_of(2) { Target::Spec } else { Target::Loader09 };
    assert_eq!(findings(text, target), findings(&formatted, target), "{formatted:?}");
}

#[test]
fn formatting_is_idempotent_and_keeps_value_comments_and_findings() {
    Property::new(1500, generate::motly::messy).check_each(check_formatting);
}

#[test]
fn damaged_text_is_formatted_or_gets_a_specific_error() {
    let property = Property::new(3000, generate::motly::damaged);
    property.needing(10, "accepted").needing(10, "refused").check_each(|case| {
        let outcome = motly::format(&case.text, &FormatOptions::default());
        case.count_if(outcome.is_ok(), "accepted");
        case.count_if(outcome.is_err(), "refused");
        let Err(errors) = outcome else { return check_formatting(case) };
        for error in errors {
            assert!(["syntax-error", "unquoted-string"].contains(&error.rule), "{error:?}");
            assert!(!error.message.contains("near here") && error.help.is_some(), "{error:?}");
            assert!(case.text.get(error.place.span.range()).is_some(), "{error:?}");
        }
    });
}

#[test]
fn one_error_after_a_sound_document_is_the_only_one() {
    Property::new(1500, generate::motly::messy).skipping_at_most(10).check_each(|case| {
        let own = findings(&case.text, Target::Spec);
        assert!(own.iter().all(|(rule, _)| *rule != "syntax-error"), "{own:?}");
        if case.assumes(own.iter().all(|(rule, _)| *rule != "unquoted-string"), "needs quotes") {
            assert_eq!(
                findings(&format!("{}\nlast = @True\n", case.text), Target::Spec),
                [("syntax-error", "`@True` is not a constant".to_owned())]
            );
        }
    });
}
