//! Inputs that the fuzzers found, with the right outcome for each.

fn lint(text: &str) -> Vec<motly::Diagnostic> {
    motly::lint(text, &motly::LintOptions::default())
}

#[test]
fn the_last_error_within_the_limit_may_be_of_any_sort() {
    for last in [
        "{",
        "a = {",
        "[",
        "a: = 1",
        "a == 1",
        "\"k\" = 1",
        "a = [1 2]",
        "-a = 1",
        "a[0] = 1",
        "a . b",
        "a \"x\"",
    ] {
        for count in 98..=101 {
            let errors = lint(&format!("{}{last}", "x;\n".repeat(count)));
            assert!(
                errors.len() <= 101
                    && (count < 100 || errors.iter().any(|error| error.rule == "limit-exceeded")),
                "{last}"
            );
        }
    }
}

#[test]
fn a_colour_is_not_quoted_if_that_would_leave_a_syntax_error() {
    for text in ["l = #fff}\nc", "l = #fff\n[1]", "l = #fff\n\"s\""] {
        let findings = lint(text);
        assert_eq!((findings[0].rule, findings[0].fix.is_none()), ("unquoted-string", true));
    }
}

#[test]
fn a_comment_in_an_unclosed_heredoc_does_not_close_it() {
    for text in ["q = <<<\n#\0>>>", "q = <<<\n# c\r x >>>"] {
        assert_eq!(motly::format(text, &Default::default()).unwrap_err()[0].rule, "syntax-error");
    }
}
