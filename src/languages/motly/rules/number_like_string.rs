use super::{Context, Diagnostic, Rule, ValueKind, code, literal, rule};

rule! {
    /// A number in the notation of another language is a string.
    ///
    /// MOTLY has only decimal numbers, without separators. So `0x1F`, `0o755`, `0b101` and `1_000`
    /// are bare strings. Quote the word if the string is meant. Digits that are not grouped in
    /// thousands, such as `2024_01`, and values past 64 bits are taken for names and not reported.
    ///
    /// The unsafe fix writes the decimal number, if it is exact.
    "number-like-string": Warning, Lint,
    bad: "limit = 1_000",
    good: "limit = 1000\nmask = \"0x1F\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.check_values(|_, value| {
        let number = matches!(value.kind, ValueKind::Bare)
            .then(|| meant_number(value.raw))?
            .filter(|_| !context.is_cut_short(value.span))?;
        let finding =
            Diagnostic::new(value.span, format!("{} is a string, not a number", code(value.raw)));
        Some(match number <= literal::MAX_EXACT_INTEGER {
            true => finding.suggesting("write the number in plain digits", &number.to_string()),
            false => finding.with_help("it is too large to be an exact number, so quote it"),
        })
    })
}

fn meant_number(word: &str) -> Option<u64> {
    let is_in_thousands = |(first, rest): (&str, &str)| {
        first.len() <= 3 && rest.split('_').all(|group| group.len() == 3)
    };
    let (radix, digits) = match word.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &word[2..]),
        [b'0', b'o' | b'O', ..] => (8, &word[2..]),
        [b'0', b'b' | b'B', ..] => (2, &word[2..]),
        [b'1'..=b'9', ..] if word.split_once('_').is_some_and(is_in_thousands) => (10, word),
        _ => return None,
    };
    u64::from_str_radix(&digits.replace('_', ""), radix).ok()
}
