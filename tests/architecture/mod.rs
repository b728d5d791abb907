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
    &["convert", "diff", "settings"],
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
    // In `cli` or `workspace`, it could only be a report format.
    (
        &["serde_json::json"],
        &["src/report/", "src/lsp/", "src/js/", "src/convert/", "src/languages/"],
    ),
    (
        &["std::fs", "std::net", "ureq", "tempfile", "winapi_util", "std::process::Command"],
        &["src/workspace/"],
    ),
    // The methods of a path that look at the disk.
    (
        &["canonicalize", "metadata", "symlink_metadata", "read_dir", "read_link"],
        &["src/workspace/"],
    ),
    (&["exists", "try_exists", "is_dir", "is_file", "is_symlink"], &["src/workspace/"]),
    (&["rayon", "std::thread::available_parallelism"], &["src/workspace/run.rs"]),
    // The allocator only says that memory has run out, and the last only counts bytes.
    (
        &["std::io"],
        &["src/cli/", "src/lsp/", "src/workspace/", "src/allocator.rs", "src/engine/json_size.rs"],
    ),
    (&["std::env", "std::process", "std::thread", "println", "eprintln"], FRONTS),
    (&["std::sync::Mutex", "std::sync::RwLock", "std::sync::mpsc"], FRONTS),
    (
        &["std::time", "jiff::Zoned", "jiff::Timestamp::now"],
        &["src/cli/", "src/lsp/", "src/workspace/", "src/report/diff.rs"],
    ),
    // A parser that is reset before each use.
    (&["thread_local"], &["src/engine/grammar.rs"]),
    (&["std::sync::atomic"], &["src/cli/", "src/workspace/"]),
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

/// The folders whose parts do not even import their own `mod.rs`.
fn is_strict(folder: &[String]) -> bool {
    match folder {
        [top] => ["engine", "workspace", "lsp"].contains(&top.as_str()),
        [top, _] => top == "languages",
        _ => false,
    }
}

/// The module that defines what a path names, by way of any `pub use`.
fn home_of(path: &[String], files: &[SourceFile]) -> Vec<String> {
    let holders = files.iter().filter(|file| path.starts_with(&file.module));
    let Some(file) = holders.max_by_key(|file| file.module.len()) else { return Vec::new() };
    let item = path.get(file.module.len());
    for used in file.paths.iter().filter(|used| used.len() > 1 && used.last() == item) {
        let full = if used[0] == "crate" {
            used[1..].to_vec()
        } else {
            [&file.module, &used[..]].concat()
        };
        let is_below =
            |it: &SourceFile| it.module.len() > file.module.len() && full.starts_with(&it.module);
        if full.starts_with(&file.module) && files.iter().any(is_below) {
            return home_of(&full, files);
        }
    }
    file.module.clone()
}

/// The imports that lie on a circle among the parts of any one folder.
fn circular_imports(files: &[SourceFile]) -> BTreeSet<String> {
    let mut edges: BTreeSet<(String, String)> = BTreeSet::new();
    for file in files {
        for import in imports(file) {
            let home = home_of(import, files);
            let depth =
                file.module.iter().zip(&home).take_while(|(own, other)| own == other).count();
            let Some(part) = file.module.get(..=depth) else { continue };
            if let Some(other) = home.get(..=depth) {
                edges.insert((part.join("::"), other.join("::")));
            } else if is_strict(&home) {
                // The folder's `mod.rs` imports all of its parts.
                edges.insert((home.join("::"), part.join("::")));
                edges.insert((part.join("::"), home.join("::")));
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
        (("src/languages/moon/syntax/a.rs", "fn f() { std::thread::scope(|_| {}); }"), 1),
        (("src/cli/init.rs", "use serde_json::json; fn f(path: &Path) { path.exists(); }"), 2),
        (("src/languages/moon/syntax/tree.rs", "use super::Lowering;"), 2),
        (("src/languages/malloy/mod.rs", "use super::motly::Motly; // crate::cli::run"), 0),
    ];
    for ((name, code), expected) in rows {
        let rules = SourceFile::new("src/languages/moon/rules/mod.rs", "use super::syntax::Entry;");
        let syntax =
            SourceFile::new("src/languages/moon/syntax/mod.rs", "pub use lower::Lowering;");
        let lower =
            SourceFile::new("src/languages/moon/syntax/lower.rs", "use super::tree::Entry;");
        let top = SourceFile::new("src/languages/moon/mod.rs", "");
        let files = [SourceFile::new(name, code), rules, syntax, lower, top];
        let faults = [upward_imports(&files), circular_imports(&files), trespasses(&files)];
        assert_eq!(faults.iter().flatten().count(), expected, "{name}: {code}: {faults:?}");
    }
}
