//! The `motly:` comments, which work alike in every language.

use crate::harness::batch::Batch;
use crate::harness::table::{compare, layouts};

/// A language, its comment marker, and a line of code as typed and as formatted.
const LANGUAGES: [(&str, &str, &str, &str); 5] = [
    ("motly", "#", "N=1", "N = 1"),
    ("lacl", "//", "N=1", "N = 1"),
    ("moon", "#", "N:1", "N: 1"),
    ("motion", ";", "(N  1)", "(N 1)"),
    ("meld", ">>", "@text N=\"1\"", "@text N = \"1\""),
];

#[test]
fn a_repeated_fmt_off_gets_one_warning_and_changes_nothing() {
    for (language, marker, typed, formatted) in LANGUAGES {
        let [off, on] = ["off", "on"].map(|state| format!("{marker} motly: fmt-{state}\n"));
        let [a, b] = ["a", "b"].map(|name| typed.replace('N', name));
        let text = |last: &str| format!("{off}{a}\n{off}{b}\n{on}{}\n", last.replace('N', "c"));
        let run = Batch::of(language, [text(typed)]).run("lint --output-format json").exits(0);
        assert_eq!(run.each("rule"), ["unused-suppression"], "{language}");
        assert_eq!(run.each("message"), ["this comment has no effect here"]);
        assert_eq!(run.each("help"), ["remove it, or end the first region with `fmt-on`"]);
        let finding = &run.json()[0];
        assert_eq!([&finding["start"]["line"], &finding["related"][0]["start"]["line"]], [3, 1]);
        layouts(language, "", &[(&text(typed), &text(formatted))]);
    }
}

#[test]
fn a_region_that_opens_in_a_skipped_list_goes_on_after_it() {
    let text = "// motly: fmt-skip\nl:\n-a\n// motly: fmt-off\n-b\nc=1\n";
    layouts("lacl", "", &[(text, text)]);
}

#[test]
fn a_name_that_is_no_lint_rule_cannot_be_suppressed() {
    let rows = [("a  # motly: ignore[internal-error]", "`internal-error` is not a lint rule")];
    let findings = Batch::of("motly", rows.map(|(text, _)| text)).findings("");
    compare(&rows, findings.into_iter().flatten().map(|finding| finding.message));
}
