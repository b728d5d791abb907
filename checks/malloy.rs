//! Holds the search for annotations against Malloy's own lexer. Needs `npm ci` in `checks/node`.

#[path = "../tests/harness/mod.rs"]
mod harness;

use std::collections::BTreeSet;

use harness::batch::{Batch, Finding};
use harness::node;
use harness::property::{Case, Property};

/// Every annotation among these is broken, so lint reports each line that starts one.
const PIECES: &[&str] = &[
    "# a=\n",
    "# a=\n",
    "## a=\n",
    "x # a=\n",
    "\n",
    " ",
    "x ",
    "'",
    "\"",
    "`",
    " f'",
    " f\"",
    " s'",
    " s\"",
    " r'",
    " /'",
    " f'''",
    "'''",
    " f\"\"\"",
    " f```",
    "```",
    "\\'",
    "\\\"",
    "\\\\",
    "//",
    "--",
    "/*",
    "*/",
    "{ x }",
    "\"\"\" sql # a=\n\"\"\"",
    "\"\"\" %{ x {\n# a=\n} } # a=\n\"\"\"",
    "\n#| a=\n |#\n= \n|#\n",
];

fn generate(seed: u64) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..rng.usize(1..12)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect::<String>() + "\n"
}

/// Shrinking could otherwise leave a sound annotation, which lint rightly passes over.
fn is_made_of_pieces(text: &str) -> bool {
    let mut rests = PIECES.iter().filter_map(|piece| text.strip_prefix(piece));
    text.is_empty() || rests.any(is_made_of_pieces)
}

/// The lexer has no one way of recovering from SQL that never ends, and Malloy refuses such a file.
fn ends_its_sql(text: &str) -> bool {
    text.matches("\"\"\"").count().is_multiple_of(2) && !text.contains("\"\"\"\"")
}

/// A block's errors may lie on its later lines.
fn first_line_of_annotation(text: &str, finding: &Finding) -> u64 {
    match text.lines().nth(finding.line as usize - 1).unwrap() {
        " |#" => finding.line - 1,
        "= " => finding.line - 2,
        _ => finding.line,
    }
}

#[test]
fn annotations_are_found_where_malloy_finds_them() {
    let property = Property::new(4000, generate).skipping_at_most(30);
    property.needing(25, "has an annotation").check_together(|cases| {
        let cases: Vec<&Case> = cases
            .iter()
            .filter(|case| case.assumes(is_made_of_pieces(&case.text), "a piece is cut"))
            .filter(|case| case.assumes(ends_its_sql(&case.text), "the SQL never ends"))
            .collect();
        let texts: Vec<&str> = cases.iter().map(|case| case.text.as_str()).collect();
        let lexed = node::ask("malloy.js", &texts);
        let findings = Batch::of("malloy", &texts).findings("");
        for ((case, lexed), findings) in cases.into_iter().zip(lexed).zip(findings) {
            if case.assumes(!lexed.is_null(), "the lexer gives no answer") {
                let expected: BTreeSet<u64> = serde_json::from_value(lexed).unwrap();
                case.count_if(!expected.is_empty(), "has an annotation");
                let found = findings.iter().map(|it| first_line_of_annotation(&case.text, it));
                assert_eq!(BTreeSet::from_iter(found), expected);
            }
        }
    });
}
