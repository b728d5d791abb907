use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// Patterns with the syntax of `.gitignore`.
#[derive(Debug)]
pub struct Globs {
    /// A path is taken from the first of these that holds it.
    roots: Vec<PathBuf>,
    patterns: Gitignore,
}

impl Globs {
    /// The error is a pattern's index, and what is wrong with it.
    pub fn new<'p>(
        patterns: impl Iterator<Item = &'p str>,
        roots: &[PathBuf],
    ) -> Result<Self, (usize, String)> {
        let cause = |error: ignore::Error| match error {
            ignore::Error::Glob { err, .. } => err,
            other => other.to_string(),
        };
        let mut builder = GitignoreBuilder::new("");
        builder.allow_unclosed_class(false);
        for (index, pattern) in patterns.enumerate() {
            let anchored = pattern.strip_prefix('.').filter(|rest| rest.starts_with('/'));
            builder
                .add_line(None, anchored.unwrap_or(pattern))
                .map_err(|error| (index, cause(error)))?;
        }
        Ok(Self {
            roots: roots.to_vec(),
            patterns: builder.build().map_err(|error| (0, cause(error)))?,
        })
    }

    pub fn none() -> Self {
        Self { roots: Vec::new(), patterns: Gitignore::empty() }
    }

    /// Whether the file at the absolute `path` itself matches.
    pub fn matches_file(&self, path: &Path) -> bool {
        self.roots
            .iter()
            .find_map(|root| path.strip_prefix(root).ok())
            .is_some_and(|relative| self.patterns.matched(relative, false).is_ignore())
    }

    /// Whether the absolute `path`, or a folder above it, matches.
    pub fn matches(&self, path: &Path, is_folder: bool) -> bool {
        !self.patterns.is_empty()
            && self.roots.iter().find_map(|root| path.strip_prefix(root).ok()).is_some_and(
                |relative| {
                    let is_a_root =
                        relative.as_os_str().is_empty() || self.roots[0].starts_with(path);
                    !is_a_root
                        && self
                            .patterns
                            .matched_path_or_any_parents(relative, is_folder)
                            .is_ignore()
                },
            )
    }
}
