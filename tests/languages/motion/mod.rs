mod properties;

use crate::harness::sandbox::Sandbox;
use crate::harness::table::{findings, layouts, syntax_errors};

#[test]
fn every_atom_is_read_and_kept() {
    let atoms = [
        r#"(f "" "a\"b" "a""b" ^"a\n\"" #"a\" #""a"b"" #"""a""b""")"#,
        r#"(f \a \( \" \space \u41 \o101 \u \o \é [\)] \])"#,
        "(f 1 -1 +1 -.5 1_000 2.5 2.5F 2m 2L -2147483648 -9223372036854775808l)",
        "(f TRUE false Nil $x %y str:len a.b-c_d größe #x :k :a*b @List/String)",
        "((.Trim s) (/= 1 2) (<= 1 2) () [] [1 (f) [2]])",
    ];
    findings("motion", &atoms.map(|text| (text, "")));
    let expected = atoms.map(|text| text.replace(r#""a""b" "#, r#""a" "b" "#) + "\n");
    let cases: Vec<_> = atoms.into_iter().zip(expected.iter().map(String::as_str)).collect();
    layouts("motion", "", &cases);
}

#[test]
fn special_forms_have_their_own_layout() {
    layouts(
        "motion",
        "format.line_width = 24",
        &[
            ("(DEFUN  f  (a) 1)", "(DEFUN f (a) 1)\n"),
            ("(defun twice (n) \"doc\" (* n 2))", "(defun twice (n)\n  \"doc\"\n  (* n 2))\n"),
            (
                "(let ((one 1) (two 2) (six 6)) x)",
                "(let ((one 1)\n      (two 2)\n      (six 6))\n  x)\n",
            ),
            ("(if :not ready (wait 100) (go))", "(if :not ready\n  (wait 100)\n  (go))\n"),
            ("(cond ((low) 1) ((high) 2))", "(cond\n  ((low) 1)\n  ((high) 2))\n"),
            ("(with (open) file (read file))", "(with (open) file\n  (read file))\n"),
            ("(while c\n((f)\n(g)))", "(while c\n  ((f)\n   (g)))\n"),
            ("(make-object :width 10 :height 20)", "(make-object\n  :width 10\n  :height 20)\n"),
            ("(and (first-test) (second-test))", "(and (first-test)\n     (second-test))\n"),
            ("(f [10 20 30 40 50 60 70 80 90])", "(f [10 20 30 40 50 60 70\n    80 90])\n"),
            ("(print\n1\n)(g)\n\n\n(h)", "(print 1)\n(g)\n\n(h)\n"),
        ],
    );
}

#[test]
fn comments_and_frozen_text_stay() {
    layouts(
        "motion",
        "",
        &[
            ("", ""),
            (";; a  \n\n\n(f);b", ";; a\n\n(f) ;b\n"),
            ("(print ; a\n; b\n1 ; c\n)", "(print ; a\n  ; b\n  1 ; c\n)\n"),
            ("; motly: fmt-skip\n(f  1)\n(f  2)", "; motly: fmt-skip\n(f  1)\n(f 2)\n"),
            ("(f  1) ; motly: fmt-skip\n(f  2)", "(f  1) ; motly: fmt-skip\n(f 2)\n"),
            (
                "(f  1)\n; motly: fmt-off\n (f  2)\n; motly: fmt-on\n(f  3)",
                "(f 1)\n; motly: fmt-off\n (f  2)\n; motly: fmt-on\n(f 3)\n",
            ),
            ("(f  1)\n(f  \"a\\\\\")  (f  2)", "(f 1)\n(f  \"a\\\\\")  (f  2)\n"),
            ("\u{feff}(f  \"a\nb\")\r\n(g)", "\u{feff}(f \"a\nb\")\r\n(g)\r\n"),
        ],
    );
}

#[test]
fn the_format_settings_apply() {
    let text = "(let ((a 1)\n(b 2))\n(if a\nb))";
    let tabs = "(let ((a 1)\r\n\t  (b 2))\r\n\t(if a\r\n\t\tb))\r\n";
    layouts("motion", "format { indent = tab  line_ending = crlf }", &[(text, tabs)]);
    let four = "(let ((a 1)\n      (b 2))\n    (if a\n        b))\n";
    layouts("motion", "format.indent = 4", &[(text, four)]);
}

#[test]
fn independent_syntax_errors_are_all_reported() {
    syntax_errors(
        "motion",
        &[
            ("(f (g)\n(h))\n)", "3 this `)` closes nothing"),
            (
                "(f a]\n(g [1)",
                "1 `]` cannot close `(`; 2 this `(` is never closed; 2 `)` cannot close `[`",
            ),
            ("(f(g))\n(f\"a\")", "1 nothing ends the atom `f`; 2 nothing ends the atom `f`"),
            ("(f (g \"a))", "1 this string is never closed"),
            ("(f #\"\")", "1 this string is never closed"),
            ("(f ^\"a\\\\\")", "1 this string is never closed"),
            (
                "(!= 1. 1_)",
                "1 `!=` is not an operator; 1 `1.` is not a number; 1 `1_` is not a number",
            ),
            (
                "(a? _b c:d:e)",
                "1 `a?` is not a symbol; 1 `_b` is not a symbol; 1 `c:d:e` is not a symbol",
            ),
            ("(f \\Space 'a)", "1 `\\Space` is not a character; 1 `'a` is not an atom"),
            ("(f [:k])", "1 an array cannot hold a keyword"),
            ("(f\u{a0}1)", "1 U+00A0 does not separate atoms"),
            ("(f)\nprint 1", "2 `print` stands outside any list"),
        ],
    );
}

#[test]
fn suppression() {
    findings(
        "motion",
        &[
            (
                "; motly: ignore[motion-unused-binding]\n(with 1 a 2)\n(with 1 a 2)",
                "unused-binding",
            ),
            ("(defun f (a) ; motly: ignore[motion-unused-binding]\n  1)", ""),
            ("(if a) ;; motly: ignore[motion-malformed-form]", ""),
            ("(if a)\n; motly: ignore-file[motion-malformed-form]", ""),
            ("(f) ; motly: ignore[motion-malformed-form]", "unused-suppression"),
        ],
    );
}

#[test]
fn fixes() {
    let sandbox =
        Sandbox::with(&[("a.motion", "(f \\; \\) 3000000000)\n"), ("b.motion", "(f(g))")]);
    sandbox.run("lint --fix").exits(1);
    assert_eq!(sandbox.read("a.motion"), "(f \\semicolon \\u29 3000000000)\n");
    sandbox.run("lint --unsafe-fixes").exits(0);
    assert_eq!(sandbox.read("a.motion"), "(f \\semicolon \\u29 3000000000l)\n");
    assert_eq!(sandbox.read("b.motion"), "(f (g))");
}

#[test]
fn parenthesisless_programs_are_an_option_of_each_override() {
    let program = "(defun f (a) a)\nf   1   2";
    let settings = "overrides = [{ files = [\"repl/\"]  motion.parenthesisless = @true }]";
    let files =
        [("motly-config.motly", settings), ("a.motion", program), ("repl/a.motion", program)];
    let sandbox = Sandbox::with(&files);
    let rules = sandbox.run("lint --output-format json").each("rule");
    assert_eq!(rules, ["syntax-error", "motion-argument-count"]);
    sandbox.run("fmt").exits(2).says("motion.parenthesisless");
    assert_eq!(sandbox.read("a.motion"), program);
    assert_eq!(sandbox.read("repl/a.motion"), "(defun f (a) a)\nf 1 2\n");
}

#[test]
fn limits() {
    let nested = |depth: usize| "(".repeat(depth) + &")".repeat(depth);
    let many_errors = ["syntax-error"; 100].join(" ") + " limit-exceeded";
    findings(
        "motion",
        &[
            (&nested(256), ""),
            (&nested(257), "limit-exceeded"),
            (&"([".repeat(50_000), "limit-exceeded"),
            (&")".repeat(500), &many_errors),
        ],
    );
    layouts("motion", "", &[(&nested(256), &(nested(256) + "\n"))]);
}
