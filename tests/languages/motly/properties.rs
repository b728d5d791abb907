//! What must hold for every document, tried on seeded random ones.

use crate::harness::generate::motly::{Generator, seeds};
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

fn check_formatting(text: &str, seed: u64) {
    let options = options_for(seed);
    let formatted = motly::format(text, &options)
        .unwrap_or_else(|errors| panic!("seed {seed}: {text:?}\n{errors:?}"));
    let context = format!("seed {seed}\n{text:?}\n{formatted:?}");
    assert_eq!(
        motly::format(&formatted, &options).ok().as_ref(),
        Some(&formatted),
        "not idempotent, {context}"
    );
    assert_eq!(value(text), value(&formatted), "{context}");
    assert_eq!(notes(text), notes(&formatted), "{context}");
    assert_eq!(text.matches('#').count(), formatted.matches('#').count(), "{context}");
    let target = if seed.is_multiple_of(2) { Target::Spec } else { Target::Loader09 };
    assert_eq!(findings(text, target), findings(&formatted, target), "{context}");
}

#[test]
fn formatting_is_idempotent_and_keeps_value_comments_and_findings() {
    for seed in seeds(1500) {
        check_formatting(&Generator::messy(seed), seed);
    }
}

#[test]
fn damaged_text_is_formatted_or_gets_a_specific_error() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in seeds(3000) {
        let text = Generator::damaged(seed);
        match motly::format(&text, &FormatOptions::default()) {
            Ok(_) => {
                check_formatting(&text, seed);
                accepted += 1;
            }
            Err(errors) => {
                for error in &errors {
                    assert!(
                        ["syntax-error", "unquoted-string"].contains(&error.rule),
                        "seed {seed}: {text:?}\n{error:?}"
                    );
                    assert!(
                        !error.message.contains("near here") && error.help.is_some(),
                        "seed {seed}: {text:?}\n{error:?}"
                    );
                    assert!(
                        text.get(error.place.span.range()).is_some(),
                        "seed {seed}: {text:?}\n{error:?}"
                    );
                }
                refused += 1;
            }
        }
    }
    assert!(
        accepted > refused / 10 && refused > accepted / 10,
        "{accepted} accepted, {refused} refused"
    );
}

#[test]
fn one_error_after_a_sound_document_is_the_only_one() {
    for seed in seeds(1500) {
        let text = Generator::messy(seed);
        if findings(&text, Target::Spec).iter().all(|(rule, _)| *rule != "unquoted-string") {
            let errors = findings(&format!("{text}\nlast = @True\n"), Target::Spec);
            assert_eq!(
                errors,
                [("syntax-error", "`@True` is not a constant".to_owned())],
                "seed {seed}: {text:?}"
            );
        }
    }
}
