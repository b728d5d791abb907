//! The check of the formatter's output, against damage that no formatter of ours does.

use super::{lacl::Lacl, meld::Meld, moon::Moon, motion::Motion, motly::Motly};
use crate::engine::frontend::{Frontend, verify};
use crate::options::Parsing;

/// Each row replaces a part of `original`, and names the text at which the damage is reported.
#[track_caller]
fn refuses<L: Frontend>(original: &str, harmless: &str, rows: &[(&str, &str, &str)]) {
    let check = |formatted: &str| {
        let document = L::parse(original, Parsing::default()).sound().unwrap();
        verify::<L>(original, document, formatted, Parsing::default())
    };
    check(harmless).unwrap();
    for &(from, to, place) in rows {
        let error = check(&original.replacen(from, to, 1)).expect_err(to);
        assert_eq!((error.rule, error.span().of(original)), ("internal-error", place), "{to:?}");
    }
}

#[test]
fn motly() {
    let text = "# top\na.b = [1, 'x'] {  # why\n  c := $d\n}\nh = <<<\n  t\n>>>\nl = Total Sales\n";
    let rows = [
        ("# top\n", "", "# top"),
        ("# top", "#! top", "# top"),
        ("# why", "# what", "# why"),
        ("{  # why\n  c := $d", "{ c := $d  # why", "# why"),
        ("a.b", "a.`b`", "a.b"),
        ("1,", "1.0,", "1"),
        ("'x'", "\"x\"", "'x'"),
        (", 'x'", "", ""),
        (":=", "=", "c"),
        ("  t\n", "  t\n\n", "<<<\n  t\n>>>"),
        ("Total Sales", "Total\nSales", "Sales"),
        ("Sales\n", "Sales\nextra\n", ""),
        ("Sales\n", "Sales\n# extra\n", ""),
        ("}", "", ""),
    ];
    refuses::<Motly>(text, &text.replace("  ", "    "), &rows);
}

#[test]
fn the_siblings() {
    let rows = [(" // c\n", "\n// c\n", "// c"), ("1", "2", "1"), ("x//d", "x //d", "")];
    refuses::<Lacl>("a = 1 // c\nb = x//d\n", "a=1  // c\n\nb=x//d", &rows);
    let rows = [("# c\n]", "] # c", "# c"), ("1 # c", "# c\n1", "1"), ("x;", "x ;", "x")];
    refuses::<Moon>("a: [x; 1 # c\n]\n", "a:[x\n1  # c\n]", &rows);
    let rows = [("; c\n)", ") ; c", "; c"), ("(g) x", "(g x)", ""), ("x", "X", "x")];
    refuses::<Motion>("(f (g) x ; c\n)\n", "(f\n(g)x  ; c\n)", &rows);
    let rows = [(">> c\n", "", ">> c"), ("1", "2", "1"), ("\n\n", "\n\n\n", "\n\nprose\n")];
    refuses::<Meld>(">> c\n@data a = [1]\n\nprose\n", ">> c\n@data a=[ 1, ]\n\nprose\n", &rows);
}
