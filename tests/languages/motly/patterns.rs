//! What a schema's `MATCHES` accepts, and how its work is bounded.

use serde_json::json;

use crate::harness::sandbox::{Run, Sandbox};

const TOO_SLOW: &str = "which reached the limit of steps";

fn rule(pattern: &str) -> String {
    format!("{{ VALUE = string {{ MATCHES = {} }} }}", json!(pattern))
}

fn lint(pattern: &str, subjects: &[&str]) -> Run {
    let schema = format!("ADDITIONAL {}", rule(pattern));
    let line = |(index, subject)| format!("v{index} = {}\n", json!(subject));
    let text: String = subjects.iter().enumerate().map(line).collect();
    Sandbox::with(&[("schema.motly", &schema), ("data.motly", &text)])
        .run("lint data.motly --schema schema.motly --output-format json")
}

/// Each row is a pattern, a subject that matches it, and one that does not.
#[track_caller]
fn check(rows: &[(&str, &str, &str)]) {
    for (pattern, matching, other) in rows {
        let run = lint(pattern, &[matching, other]);
        assert_eq!(run.each("rule"), ["pattern-mismatch"], "{pattern}");
        assert_eq!(run.json()[0]["start"]["line"], 2, "{pattern}");
    }
}

#[test]
fn characters_and_escapes_read_as_in_javascript() {
    check(&[
        ("b", "abc", "aBc"),
        ("^a$", "a", "a\n"),
        ("^.$", "é", "\u{2028}"),
        ("^..$", "😀", "😀😀"),
        ("^😀+$", "😀", "😀😀"),
        (r"^\uD83D", "😀", "a"),
        (r"^\d\w\s$", "1_\u{a0}", "1é "),
        (r"\bb", "éb", "ab"),
        (r"^\p{L}$", "p{L}", "a"),
        (r"^\u{2}$", "uu", "\u{2}"),
        (r"^\141\401\8$", "a 18", "a 8"),
        (r"^\cJ\c1[\c1]$", "\n\\c1\u{11}", "\n\u{11}\u{11}"),
        (r"^\x6\k$", "x6k", "\u{6}k"),
        ("^a{,2}]$", "a{,2}]", "aa]"),
        (r"^[\d-x][\b]$", "-\u{8}", "a\u{8}"),
        ("^[^]$|[]", "\n", "ab"),
    ]);
}

#[test]
fn groups_and_loops_run_as_in_javascript() {
    check(&[
        ("^(?:ab){2,3}$", "ababab", "abababab"),
        (r"^(a|b)\1$", "bb", "ab"),
        (r"^\1(a)(b)?\2$", "a", "aa"),
        (r"^(?<year>\d+)-\k<year>$", "24-24", "24-25"),
        (r"^(?:(a)|b)*\1$", "ab", "aba"),
        (r"^(a|)*\1b$", "aab", "ab"),
        (r"^(?=(a+))\1b", "aab", "aa"),
        (r"^(?=(a+?))\1b", "ab", "aab"),
        (r"^(?!a)(?=a)?.", "b", "a"),
        (r"(?<=^a+)b", "aab", "cab"),
        (r"(?<!\1(a))b", "ab", "aab"),
        (r"^(?:(?<n>a)|(?<n>b))\k<n>$", "bb", "b"),
        ("^(?i:é[a-c](?-i:d))$", "ÉBd", "ÉBD"),
        (r"^(?i:(s)\1)$", "sS", "sſ"),
        ("(?m:^b$)(?s:.)c", "a\nb\nc", "ab\nc"),
    ]);
}

#[test]
fn some_patterns_that_javascript_refuses_are_tolerated() {
    check(&[
        ("^[😀-😎]$", "😃", "🙏"),
        (r"^[\u{1F600}-\u{1F60E}]$", "😃", "🙏"),
        (r"^[\uD83D\uDE00-\uD83D\uDE0E]$", "😃", "🙏"),
        (r"\b+a", "a", "ba"),
        (r"(?<n>a)[\k]", "ak", "aa"),
        (r"^(?:(?<n>a)|b)(?:c|(?<n>d))$", "ad", "ab"),
    ]);
}

#[test]
fn an_invalid_pattern_is_explained() {
    for (pattern, cause) in [
        ("(a", "a `(` is never closed"),
        ("a)", "a `)` closes nothing"),
        ("[a-", "a `[` is never closed"),
        ("[b-a]", "ends before it starts"),
        ("a\\", "ends in a backslash"),
        ("a**", "nothing to repeat"),
        ("^{2}", "nothing to repeat"),
        ("(?<=a)+", "nothing to repeat"),
        ("a{2,1}", "minimum is above its maximum"),
        ("(?i)a", "no known kind of group"),
        ("(?i-i:a)", "no known kind of group"),
        ("(?-:a)", "no known kind of group"),
        ("(?<1>a)", "must be an identifier"),
        ("(?<n>a)(?<n>b)", "have the same name"),
        (r"(?<n>a)\k<m>", "names no group"),
        (r"(?<n>a)\k", "needs a group's name"),
        (&"a".repeat(4097), "limit of 4096 bytes"),
    ] {
        lint(pattern, &["a"]).exits(1).says("the pattern is not valid").says(cause);
    }
}

#[test]
fn large_patterns_and_subjects_get_their_answers() {
    let long = "a".repeat(5_000_000);
    let namesakes = format!("^(?:{}(?<n>b)){}c?$", "(?<n>a)|".repeat(250), r"\k<n>".repeat(400));
    check(&[
        ("^[a-z]+$", &long, &format!("{long}!")),
        ("foo", &format!("{long}foo"), &long),
        ("^(a|b)*$", &long[..1_000_000], "c"),
        ("a{1000000000}|b", "b", "aaa"),
        ("((a{1000}){1000}){1000}|b", "b", "aaa"),
        ("(?:){1000000000}b", "b", "a"),
        (&format!("{}a{}", "(".repeat(2047), ")".repeat(2047)), "a", "b"),
        (&format!("{}a{}", "(?=".repeat(1023), ")".repeat(1023)), "a", "b"),
        (&namesakes, &"b".repeat(401), &"b".repeat(400)),
    ]);
}

#[test]
fn unanchored_patterns_get_their_answers_on_long_values() {
    // Each row is a pattern, a filler that keeps it trying, and an ending that makes it match.
    for (pattern, filler, ending) in [
        (".*password.*", "lorem ", "password"),
        (r"\w+@\w+", "a", "a@b"),
        (r"[a-z]+\d", "a", "a1"),
        (r"\s+$", " ", ". "),
        ("(foo|bar).*baz", "foo ", "baz"),
        (".*?a.*?b.*?c", "ab", "c"),
        (r"[\w.]{1,64}@\w+\.com\b", "a.", "a@b.com"),
        (r"(?=.*\d)(?=.*[A-Z])(?!.* ).{8,}", "a1", "aaaaaaaA1"),
        (r"(?<=a.*)(?<!b)c", "bc", "ac"),
        (r"(\w+\s?)+!", "word ", "a!"),
    ] {
        let long = filler.repeat(100_000 / filler.len()) + ".";
        check(&[(pattern, &format!("{long}{ending}"), &long)]);
    }
}

#[test]
fn a_value_that_was_not_checked_says_so_and_why() {
    let (long, short) = ("a".repeat(100_000), format!("{}b", "a".repeat(40)));
    for (pattern, subject, cause) in [
        (r"(\w+) \1", &long, "100000 characters are too many for this pattern's back-reference"),
        ("(?:a+){1,30000}c", &short, "the pattern is too large for a value of 41 characters"),
    ] {
        let run = lint(pattern, &[subject]).exits(1).says("`v0` was not checked").says(cause);
        assert_eq!(run.each("rule"), ["limit-exceeded"]);
        assert_eq!(run.each("path"), ["data.motly"]);
    }
}

#[test]
fn a_form_that_javascript_lacks_is_explained() {
    for (pattern, advice) in [
        (r"^\p{L}+$", "no `u` flag"),
        (r"^[\p{L} ]+$", "`[A-Za-zÀ-ÖØ-öø-ɏ]` for Latin letters"),
        (r"^\P{N}+$", "`[^0-9]` for all but digits"),
        (r"^\p{Script=Greek}+$", "list the characters in a class"),
        (r"[\p{L}-\p{N}]", "no `u` flag"),
        (r"\u{e9}", "write the character itself"),
        (r"\A.+", "write `^`"),
        (r".+\z", "write `$`"),
        ("^[[:alpha:]]+$", "no class `[:alpha:]`"),
    ] {
        lint(pattern, &["José"]).exits(1).says(advice);
    }
    assert!(lint(r"\\p{L}\\A", &["José"]).json()[0]["help"].is_null());
    check(&[("^[A-Za-zÀ-ÖØ-öø-ɏ]+$", "Łódź", "a×b")]);
}

#[test]
fn a_slow_pattern_pays_for_the_limit_once_and_still_judges_easy_values() {
    let hard = format!("{}b", "a".repeat(40));
    let mut subjects = vec![hard.as_str(); 10_000];
    subjects.extend(["aaa", "b"]);
    let messages = lint(r"^(a+)+\1$", &subjects).each("message");
    let (last, unchecked) = messages.split_last().unwrap();
    assert_eq!(last, r"`v10001` must match `^(a+)+\1$`, but is the string `b`");
    assert_eq!(unchecked.len(), 10_000);
    assert!(unchecked.iter().all(|it| it.ends_with("the pattern tries too many ways to match it")));
}

#[test]
fn slow_patterns_change_no_other_verdict() {
    let (first, second, third) = (rule(r"^(a+)+\1$"), rule(r"^(a*)*\1$"), rule(r"(a+)+\1c"));
    let schema = format!("OPTIONAL {{ first {first} second {second} third {third} }}");
    // The third pattern needs more steps here than it would get if it were thought slow.
    let (hard, fair) = (format!("{}b", "a".repeat(200)), "a".repeat(12));
    let sandbox = Sandbox::with(&[
        ("schema.motly", &schema),
        ("a.motly", &format!("first = {hard}\nsecond = {hard}\nthird = {fair}\n")),
        ("b.motly", &format!("first = {fair}b\nthird = {fair}\n")),
    ]);
    let mut command =
        sandbox.command("lint a.motly b.motly --schema schema.motly --output-format json");
    // One thread takes the files in order.
    let run = Run::of(command.env("MOTLY_THREADS", "1"), "").says(TOO_SLOW);
    let mut findings: Vec<_> = run
        .each("path")
        .into_iter()
        .zip(run.each("rule"))
        .map(|(path, rule)| format!("{path} {rule}"))
        .collect();
    findings.sort();
    assert_eq!(
        findings,
        [
            "a.motly limit-exceeded",
            "a.motly limit-exceeded",
            "a.motly pattern-mismatch",
            "b.motly pattern-mismatch",
            "b.motly pattern-mismatch",
        ]
    );
}
