//! The invariants of `docs/architecture.md` that the source text can show.

mod imports;

use std::collections::BTreeSet;

use imports::{SourceFile, source_files};

/// Each line imports only from the lines below it.
const LAYERS: &[&[&str]] = &[
    &["main", "allocator"],
    &["lib"],
    &["cli"],
    &["lsp", "js"],
    &["workspace", "report"],
    &["convert", "settings"],
    &["languages"],
    &["engine"],
    &["pretty"],
    &["limits"],
    &["options"],
    &["workers"],
    &["diagnostic"],
    &["text"],
];

/// Each host, and its guest.
const GUESTS: [(&str, &str); 3] =
    [("malloy", "motly"), ("markdown", "motly"), ("markdown", "malloy")];

const FRONTS: &[&str] =
    &["src/main.rs", "src/allocator.rs", "src/cli/", "src/lsp/", "src/workspace/"];

/// The starts of paths, and the only places that may use them.
const PRIVILEGES: &[(&[&str], &[&str])] = &[
    (
        &["tree_sitter"],
        &[
            "/syntax/",
            "src/engine/grammar.rs",
            "src/engine/size_guard.rs",
            "src/engine/slim_tree.rs",
            "src/engine/stretches.rs",
            "src/allocator.rs",
        ],
    ),
    (&["lsp_types", "lsp_server"], &["src/lsp/"]),
    (&["codespan_reporting", "quick_xml"], &["src/report/"]),
    (
        &["std::fs", "std::net", "ureq", "tempfile", "winapi_util", "canonicalize", "metadata"],
        &["src/workspace/"],
    ),
    // The allocator only says that memory has run out, and the last only counts bytes.
    (
        &["std::io"],
        &["src/cli/", "src/lsp/", "src/workspace/", "src/allocator.rs", "src/engine/json_size.rs"],
    ),
    (&["std::env", "std::process", "std::thread::spawn", "println", "eprintln"], FRONTS),
    (&["std::sync::Mutex", "std::sync::RwLock", "std::sync::mpsc"], FRONTS),
    (
        &["std::time", "jiff::Zoned", "jiff::Timestamp::now"],
        &["src/cli/", "src/lsp/", "src/workspace/", "src/report/diff.rs"],
    ),
    // A parser that is reset before each use, and a counter that one parse's threads share.
    (&["thread_local"], &["src/engine/grammar.rs"]),
    (
        &["std::sync::atomic"],
        &["src/cli/", "src/workspace/", "src/languages/motly/syntax/pieces.rs"],
    ),
];

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|line| line.contains(&module))
}

fn imports(file: &SourceFile) -> impl Iterator<Item = &[String]> {
    file.paths.iter().filter(|path| path[0] == "crate" && path.len() > 1).map(|path| &path[1..])
}

fn upward_imports(files: &[SourceFile]) -> BTreeSet<String> {
    let mut faults = BTreeSet::new();
    for file in files {
        let own = &file.module[0];
        let own_layer = layer(own).unwrap_or_else(|| panic!("`{own}` is in no layer"));
        for import in imports(file) {
            // A name that is in no layer is an item of `lib.rs`.
            let is_upward = import[0] != *own && layer(&import[0]).is_none_or(|it| it <= own_layer);
            let is_sideways = match (&file.module[..], import) {
                ([folder, language, ..], [other_folder, other, ..]) if folder == "languages" => {
                    other_folder == folder
                        && other != language
                        && !GUESTS.contains(&(language, other))
                }
                _ => false,
            };
            if is_upward || is_sideways {
                faults.insert(format!("{} imports {}", file.name, import.join("::")));
            }
        }
    }
    faults
}

/// The imports that lie on a circle among the parts of the engine, or of one language.
fn circular_imports(files: &[SourceFile]) -> BTreeSet<String> {
    let mut edges: BTreeSet<(String, String)> = BTreeSet::new();
    for file in files {
        let depth = match file.module[0].as_str() {
            "engine" => 1,
            "languages" => 2,
            _ => continue,
        };
        let Some(part) = file.module.get(..=depth) else { continue };
        let folder = &part[..depth];
        // The folder's `mod.rs` imports all of its parts.
        edges.insert((folder.join("::"), part.join("::")));
        for import in imports(file).filter(|import| import.starts_with(folder)) {
            let other =
                import.get(..=depth).filter(|it| files.iter().any(|file| file.module == *it));
            if other != Some(part) {
                edges.insert((part.join("::"), other.unwrap_or(folder).join("::")));
            }
        }
    }
    loop {
        let before = edges.clone();
        edges.retain(|(from, to)| {
            before.iter().any(|(next, _)| next == to) && before.iter().any(|(_, last)| last == from)
        });
        if edges == before {
            return edges.iter().map(|(from, to)| format!("{from} imports {to}")).collect();
        }
    }
}

fn trespasses(files: &[SourceFile]) -> BTreeSet<String> {
    let mut faults = BTreeSet::new();
    for (names, places) in PRIVILEGES {
        for file in files.iter().filter(|file| !places.iter().any(|it| file.name.contains(it))) {
            let paths: Vec<String> = file.paths.iter().map(|path| path.join("::") + "::").collect();
            let used = names
                .iter()
                .filter(|name| paths.iter().any(|it| it.starts_with(&format!("{name}::"))));
            faults.extend(used.map(|name| format!("{} uses {name}", file.name)));
        }
    }
    faults
}

#[test]
fn imports_point_one_way() {
    let files = source_files();
    assert!(files.iter().flat_map(imports).count() > 1000, "the imports were not found");
    assert_eq!(upward_imports(&files), BTreeSet::new());
    assert_eq!(circular_imports(&files), BTreeSet::new());
}

#[test]
fn each_module_keeps_to_what_it_may_know() {
    assert_eq!(trespasses(&source_files()), BTreeSet::new());
}

#[test]
fn each_sort_of_breach_is_noticed() {
    let rows = [
        (("src/engine/fix.rs", "use crate::{text::Span, languages::{self, RULES}};"), 2),
        (("src/engine/fix.rs", "fn f() { vec![super::super::cli::run()]; }"), 1),
        (("src/convert/mod.rs", "fn f() { crate::evaluate(\"\"); }"), 1),
        (("src/report/diff.rs", "use crate::workspace::Location;"), 1),
        (("src/languages/lacl/mod.rs", "use crate::convert::Format;"), 1),
        (("src/languages/moon/mod.rs", "use super::lacl::Lacl;"), 1),
        (("src/languages/moon/mod.rs", "use crate::languages::RULES;"), 1),
        (("src/languages/moon/syntax/mod.rs", "use super::rules::RULES;"), 2),
        (("src/languages/moon/sites.rs", "use super::Moon;"), 2),
        (
            ("src/languages/moon/sites.rs", "use std::{fs, time::Instant}; use tree_sitter::Node;"),
            3,
        ),
        (("src/languages/malloy/mod.rs", "use super::motly::Motly; // crate::cli::run"), 0),
    ];
    for ((name, code), expected) in rows {
        let rules = SourceFile::new("src/languages/moon/rules/mod.rs", "use super::syntax::Entry;");
        let syntax = SourceFile::new("src/languages/moon/syntax/mod.rs", "");
        let files = [SourceFile::new(name, code), rules, syntax];
        let faults = [upward_imports(&files), circular_imports(&files), trespasses(&files)];
        assert_eq!(faults.iter().flatten().count(), expected, "{name}: {code}: {faults:?}");
    }
}
