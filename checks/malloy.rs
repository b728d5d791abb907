//! Holds the search for annotations against Malloy's own lexer. Needs `npm ci` in `checks/node`.

#[path = "../tests/harness/mod.rs"]
mod harness;

use std::collections::BTreeSet;

use harness::sandbox::{Run, Sandbox};
use serde_json::json;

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

#[test]
fn annotations_are_found_where_malloy_finds_them() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut texts: Vec<String> = (0..4000)
        .map(|_| {
            (0..rng.usize(1..12)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect::<String>()
                + "\n"
        })
        .collect();
    // The lexer has no one way of recovering from SQL that never ends, and Malloy refuses such a file.
    texts.retain(|text| text.matches("\"\"\"").count() % 2 == 0 && !text.contains("\"\"\"\""));
    let mut node = std::process::Command::new("node");
    node.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/checks/node/malloy.js"));
    let lexed: Vec<Option<BTreeSet<u64>>> =
        serde_json::from_value(Run::of(&mut node, json!(texts).to_string()).exits(0).json())
            .unwrap();

    let (texts, expected): (Vec<String>, Vec<BTreeSet<u64>>) =
        texts.into_iter().zip(lexed).filter_map(|(text, lines)| Some((text, lines?))).unzip();
    println!("{} texts compared", texts.len());

    let sandbox = Sandbox::with(&[]);
    texts
        .iter()
        .enumerate()
        .for_each(|(index, text)| sandbox.write(format!("{index}.malloy"), text));
    let mut found = vec![BTreeSet::new(); texts.len()];
    for finding in sandbox.run("lint --output-format json").json().as_array().unwrap() {
        let index: usize =
            finding["path"].as_str().unwrap().trim_end_matches(".malloy").parse().unwrap();
        let line = finding["start"]["line"].as_u64().unwrap();
        // A block's errors may lie on its later lines.
        let text = texts[index].lines().nth(line as usize - 1).unwrap();
        found[index].insert(match text {
            " |#" => line - 1,
            "= " => line - 2,
            _ => line,
        });
    }
    let wrong: Vec<_> = (0..texts.len())
        .filter(|&index| found[index] != expected[index])
        .map(|index| (&texts[index], &found[index], &expected[index]))
        .collect();
    assert!(
        wrong.is_empty(),
        "{} of {}: {:?}",
        wrong.len(),
        texts.len(),
        &wrong[..wrong.len().min(6)]
    );
    assert!(expected.iter().map(BTreeSet::len).sum::<usize>() > 1000);
}
