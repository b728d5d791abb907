//! Reads which modules and names each source file uses.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

pub struct SourceFile {
    pub name: String,
    /// Its module's path from the crate's root.
    pub module: Vec<String>,
    /// Every path in its code, also in macros. `super::` and `self::` are turned into `crate::`.
    pub paths: Vec<Vec<String>>,
}

pub fn source_files() -> Vec<SourceFile> {
    let paths = ignore::Walk::new("src").map(|entry| entry.unwrap().into_path());
    let rust = paths.filter(|path| path.extension().is_some_and(|it| it == "rs"));
    let rust = rust.filter(|path| !path.to_string_lossy().ends_with("_tests.rs"));
    let read = |path: std::path::PathBuf| {
        let name = path.to_str().unwrap().replace('\\', "/");
        SourceFile::new(&name, &std::fs::read_to_string(path).unwrap())
    };
    rust.map(read).collect()
}

impl SourceFile {
    pub fn new(name: &str, code: &str) -> Self {
        let parts = name.trim_start_matches("src/").trim_end_matches(".rs").split('/');
        let module: Vec<String> = parts.filter(|part| *part != "mod").map(String::from).collect();
        let without_tests = code.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let mut paths = Vec::new();
        collect_paths(without_tests.parse().unwrap(), &[], &mut paths);
        for path in &mut paths {
            let ups = path.iter().take_while(|part| *part == "super").count();
            let relative = if path[0] == "self" { 1 } else { ups };
            if relative > 0 && path.len() > relative {
                let base = module[..module.len() - ups].iter().cloned();
                path.splice(..relative, ["crate".to_owned()].into_iter().chain(base));
            }
        }
        SourceFile { name: name.to_owned(), module, paths }
    }
}

/// `prefix` is what stands before the braces of a `use` list.
fn collect_paths(tokens: TokenStream, prefix: &[String], paths: &mut Vec<Vec<String>>) {
    let mut path: Vec<String> = Vec::new();
    let mut colons = 0;
    for token in tokens {
        let continues = colons == 2 && !path.is_empty();
        match token {
            TokenTree::Punct(punct) if punct.as_char() == ':' => {
                colons += 1;
                continue;
            }
            TokenTree::Ident(name) if continues => path.push(name.to_string()),
            TokenTree::Group(list) if continues && list.delimiter() == Delimiter::Brace => {
                collect_paths(list.stream(), &std::mem::take(&mut path), paths);
            }
            other => {
                let is_module =
                    paths.last().is_some_and(|last| last == &["mod"]) && path.len() == 1;
                paths.extend(Some(std::mem::take(&mut path)).filter(|path| !path.is_empty()));
                match other {
                    TokenTree::Ident(name) => path = [prefix, &[name.to_string()]].concat(),
                    TokenTree::Group(body) if is_module => collect_in_module(body.stream(), paths),
                    TokenTree::Group(group) => collect_paths(group.stream(), &[], paths),
                    _ => {}
                }
            }
        }
        colons = 0;
    }
    paths.extend(Some(path).filter(|path| !path.is_empty()));
}

/// In a module that is written out, the first `super` is the file itself.
fn collect_in_module(body: TokenStream, paths: &mut Vec<Vec<String>>) {
    let first = paths.len();
    collect_paths(body, &[], paths);
    for path in paths[first..].iter_mut().filter(|path| path[0] == "super" && path.len() > 1) {
        path.remove(0);
    }
}
