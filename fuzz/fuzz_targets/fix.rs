//! Each fix keeps a valid text valid, a safe one keeps its value, and the safe ones come to an end.
#![no_main]

use motly::{Fix, FormatOptions, LintOptions, Target};

fn applied(text: &str, fix: &Fix) -> String {
    let mut fixed = text.to_owned();
    fix.edits.iter().rev().for_each(|edit| fixed.replace_range(edit.span.range(), &edit.content));
    fixed
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    let mut options = LintOptions::default();
    options.target = if input.len().is_multiple_of(2) { Target::Loader09 } else { Target::Spec };
    let parses = |text: &str| motly::format(text, &FormatOptions::default()).is_ok();
    let mut text = input.to_owned();
    for _ in 0..=input.len() {
        let fixes: Vec<Fix> =
            motly::lint(&text, &options).into_iter().filter_map(|finding| finding.fix).collect();
        let was_valid = parses(&text);
        for fix in fixes.iter().take(4) {
            assert!(parses(&applied(&text, fix)) || !was_valid, "{text:?} {fix:?}");
        }
        let Some(safe) = fixes.iter().find(|fix| fix.is_safe) else { return };
        let fixed = applied(&text, safe);
        if let Ok(value) = motly::evaluate(&text) {
            assert_eq!(Some(value), motly::evaluate(&fixed).ok(), "{text:?} {safe:?}");
        }
        text = fixed;
    }
    panic!("the safe fixes do not end");
});
