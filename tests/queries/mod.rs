//! The editor queries, and the README's picture that is drawn with them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use anstyle::{AnsiColor, Style};
use tree_sitter::{Parser, Query, QueryCursor, StreamingIterator};

const SAMPLE: &str = r#"#! schema=x
a.key = bare { flag  -deleted  -... }
b: { c := $^.referenced[0] }
d = ["s\t", 'r', 1, @2031-03-04, @true, @none, @env.X, <<<h>>>]  # note
"#;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn queries_in(folder: &Path) -> BTreeMap<PathBuf, String> {
    let files = ignore::Walk::new(folder)
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.is_file());
    files
        .map(|path| {
            (path.strip_prefix(folder).unwrap().to_owned(), std::fs::read_to_string(path).unwrap())
        })
        .collect()
}

fn captures(query: &str, text: &str) -> Vec<(Range<usize>, String)> {
    let language = tree_sitter_motly::LANGUAGE.into();
    let query = Query::new(&language, query).unwrap();
    let mut parser = Parser::new();
    parser.set_language(&language).unwrap();
    let (tree, mut cursor, mut found) =
        (parser.parse(text, None).unwrap(), QueryCursor::new(), Vec::new());
    cursor.captures(&query, tree.root_node(), text.as_bytes()).for_each(|(matched, index)| {
        let capture = matched.captures()[*index];
        found.push((
            capture.node.byte_range(),
            query.capture_names()[capture.index as usize].to_owned(),
        ));
    });
    found
}

#[test]
fn every_query_compiles_and_matches_and_the_package_ships_the_same() {
    let queries = queries_in(&root().join("queries"));
    assert!(queries.len() > 15);
    for (name, query) in &queries {
        assert!(!captures(query, SAMPLE).is_empty(), "{}", name.display());
    }
    assert!(
        queries == queries_in(&root().join("tree-sitter-motly/queries")),
        "run `cp -R queries tree-sitter-motly`"
    );
}

#[test]
fn each_sort_of_token_looks_different_whatever_the_order_of_patterns() {
    for (_, query) in queries_in(&root().join("queries"))
        .iter()
        .filter(|(name, _)| name.ends_with("highlights.scm"))
    {
        let found = captures(query, SAMPLE);
        assert_eq!(
            found.iter().map(|(range, _)| (range.start, range.end)).collect::<BTreeSet<_>>().len(),
            found.len()
        );
        let tokens = [
            "key",
            "bare",
            "flag",
            "deleted",
            "referenced",
            "\\t",
            "@2031-03-04",
            "@true",
            "'r'",
            "1",
            "# note",
        ];
        let names: BTreeSet<&String> = tokens
            .iter()
            .map(|token| {
                &found.iter().find(|(range, _)| SAMPLE[range.clone()] == **token).unwrap().1
            })
            .collect();
        assert_eq!(names.len(), tokens.len());
    }
}

#[test]
fn a_half_typed_line_leaves_the_rest_highlighted() {
    let rest = &SAMPLE[SAMPLE.find('\n').unwrap()..];
    let after = |line: &str| {
        // The next line may be taken for the rest of the half-typed one.
        let before = format!("x {{\n  y = 1\n  {line}\n  z = 2\n  w = 3\n}}");
        let found =
            captures(tree_sitter_motly::HIGHLIGHTS_QUERY, &format!("{before}{rest}")).into_iter();
        // A bracket that recovery supplies is captured too, but has no text to colour.
        found
            .filter(|(range, _)| !range.is_empty())
            .filter_map(|(range, name)| Some((range.start.checked_sub(before.len())?, name)))
            .collect::<Vec<_>>()
    };
    for whole in [
        "key.sub = \"a\\tb\" { -x }",
        "k := $^.a[0]",
        "k = [1, @true, 'r']",
        "`k`: { a = @2031-03-04T05:06 }",
        "k = @env.X",
        "k = <<<x",
    ] {
        for end in 1..whole.len() {
            assert_eq!(after(&whole[..end]), after(""), "{}", &whole[..end]);
        }
    }
}

fn highlighted(text: &str) -> String {
    let mut styles = vec![Style::new(); text.len()];
    for (range, name) in captures(tree_sitter_motly::HIGHLIGHTS_QUERY, text) {
        let colour = match name.as_str() {
            "property" => AnsiColor::BrightCyan,
            "string" | "string.special.symbol" => AnsiColor::BrightGreen,
            "number" | "boolean" | "constant" | "string.special" => AnsiColor::BrightYellow,
            "label" | "attribute" => AnsiColor::BrightMagenta,
            "keyword" => AnsiColor::BrightRed,
            _ => AnsiColor::White,
        };
        styles[range].fill(colour.on_default());
    }
    let characters: Vec<(Style, char)> = styles.into_iter().zip(text.chars()).collect();
    characters
        .chunk_by(|a, b| a.0 == b.0)
        .map(|run| {
            format!("{0}{1}{0:#}", run[0].0, run.iter().map(|&(_, c)| c).collect::<String>())
        })
        .collect()
}

#[test]
fn the_readme_picture_is_current() {
    let text = "home = \"eu-west\"\ndefaults: { region = $^.home  retries = 3  tls }\nstaging := $defaults\nstaging { host = staging-db  since = @2026-03-01 }\n";
    let run = crate::harness::sandbox::Sandbox::with(&[("deploy.motly", text)])
        .run("lint --color always")
        .exits(1);
    let picture =
        anstyle_svg::Term::new().palette(anstyle_svg::WIN10_CONSOLE).render_svg(&format!(
            "# deploy.motly\n{}\n$ motly lint\n{}{}",
            highlighted(text),
            run.stdout,
            run.stderr
        ));
    let path = root().join("docs/demo.svg");
    if std::env::var_os("INSTA_UPDATE").is_some_and(|mode| mode == "always") {
        std::fs::write(&path, &picture).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == picture,
        "run the tests with INSTA_UPDATE=always"
    );
}
