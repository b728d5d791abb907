use super::{Diagnostic, Document, Rule, code, rule};
use crate::engine::Capped;
use crate::languages::moon::reference::is_false_octal;

rule! {
    /// The reference implementation reads a number as a string.
    ///
    /// After a leading `0` it accepts only the digits 0 to 7, even past the point. To it `0.5` is a
    /// number, but `0.9` and `08` are strings. motly follows the specification and reads numbers.
    ///
    /// The unsafe fix removes the zero, which makes it a number to both.
    "moon-leading-zero": Warning, Doubt,
    bad: "ratio: 0.9",
    good: "ratio: .9",
}

fn check(document: &Document) -> Vec<Diagnostic> {
    let findings = document.values().filter(|value| is_false_octal(value)).map(|value| {
        let digits = value.raw.trim_start_matches(['+', '-']);
        let sign = &value.raw[..value.raw.len() - digits.len()];
        Diagnostic::new(
            value.span,
            format!("{} is a string to Moon's reference implementation", code(value.raw)),
        )
        .suggesting(
            "quote it if it is text, or else drop the zero",
            &format!("{sign}{}", digits.trim_start_matches('0')),
        )
    });
    findings.capped()
}
