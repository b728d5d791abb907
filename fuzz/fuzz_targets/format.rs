//! Formatting passes its own check, is idempotent, and keeps the value and the findings.
#![no_main]

use motly::{FormatOptions, LintOptions, Target};

fn findings(text: &str) -> Vec<&'static str> {
    let mut options = LintOptions::default();
    options.target = Target::Loader09;
    let rules = motly::lint(text, &options).into_iter().map(|finding| finding.rule);
    rules.filter(|rule| *rule != "loader-byte-order-mark").collect()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Each clone can double the work, up to a limit that takes seconds under the fuzzer.
    if text.matches(":=").count() > 10 {
        return;
    }
    let mut options = FormatOptions::default();
    (options.line_width, options.trailing_comma) = (20, text.len().is_multiple_of(2));
    match motly::format(text, &options) {
        Ok(formatted) => {
            assert_eq!(motly::format(&formatted, &options).unwrap(), formatted);
            assert_eq!(motly::evaluate(text).ok(), motly::evaluate(&formatted).ok());
            assert_eq!(findings(text), findings(&formatted));
        }
        Err(errors) => assert_ne!(errors[0].rule, "internal-error"),
    }
});
