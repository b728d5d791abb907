use super::{Diagnostic, Item, Program, Rule, code, rule};
use crate::languages::motion::syntax::Kind;

rule! {
    /// A number or character does not fit its type.
    ///
    /// A whole number without a suffix has 32 bits, and one with `l` has 64 and no fraction. A
    /// character is one UTF-16 unit, so it ends at `\uFFFF`.
    ///
    /// The unsafe fix adds `l` to a number that needs it.
    "motion-invalid-literal": Error, Lint,
    bad: "(print 3000000000)",
    good: "(print 3000000000l)",
}

/// The largest whole part of a .NET decimal.
const MAX_DECIMAL: u128 = (1 << 96) - 1;

fn check(program: &Program) -> Vec<Diagnostic> {
    program.each_item(|item| match item.kind {
        Kind::Number => number(item),
        _ => (item.character()? > 0xFFFF).then(|| {
            Diagnostic::new(item.span, format!("{} is beyond U+FFFF", code(item.raw)))
                .with_help("write it in a string")
        }),
    })
}

fn number(item: &Item) -> Option<Diagnostic> {
    let word = item.word().replace('_', "").to_ascii_lowercase();
    let digits = word.trim_end_matches(['f', 'm', 'l']);
    let whole = digits.trim_start_matches(['+', '-']).split('.').next()?;
    let misfit = |what: &str| {
        Diagnostic::new(item.span, format!("{} does not fit in {what}", code(item.raw)))
    };
    let beyond = |what: &str, fits: bool| {
        (!fits).then(|| misfit(what).with_help("for a double, write a `.` and no suffix"))
    };
    match (&word[digits.len()..], digits.contains('.')) {
        ("", false) if digits.parse::<i32>().is_ok() => None,
        ("", false) if digits.parse::<i64>().is_ok() => Some(
            misfit("a 32-bit integer")
                .suggesting("make it 64 bits wide", &format!("{}l", item.raw)),
        ),
        ("" | "l", false) => beyond("a 64-bit integer", digits.parse::<i64>().is_ok()),
        ("l", true) => Some(misfit("an integer").with_help("remove the `l` or the fraction")),
        ("f", _) => beyond("a single", digits.parse().is_ok_and(f32::is_finite)),
        ("m", _) => beyond(
            "a decimal",
            whole.is_empty() || whole.parse().is_ok_and(|whole: u128| whole <= MAX_DECIMAL),
        ),
        _ => (!digits.parse().is_ok_and(f64::is_finite)).then(|| misfit("a double")),
    }
}
