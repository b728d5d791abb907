use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder, Glob};

/// Where the patterns of one configuration start from.
#[derive(Clone, Debug)]
pub struct Roots {
    pub own: PathBuf,
    /// For a path outside `own`: the current folder, or that of the extending configuration.
    pub other: PathBuf,
    /// Then a pattern that is tied to its folder by a `/` stays there.
    pub is_extended: bool,
}

/// Patterns with the syntax of `.gitignore`.
#[derive(Debug, Default)]
pub struct Globs {
    /// A path is taken from the first root that holds it.
    rooted: Vec<(PathBuf, Gitignore)>,
}

impl Globs {
    /// The error is a pattern's index, and what is wrong with it.
    pub fn new(patterns: &[&str], roots: &Roots) -> Result<Self, (usize, String)> {
        let all = compile(patterns.iter().copied())?;
        let is_loose = |pattern: &&str| !pattern.trim_end_matches('/').contains('/');
        let outside = match roots.is_extended {
            true => compile(patterns.iter().copied().filter(is_loose))?,
            false => all.clone(),
        };
        Ok(Self { rooted: vec![(roots.own.clone(), all), (roots.other.clone(), outside)] })
    }

    fn for_path<'p>(&self, path: &'p Path) -> Option<(&Gitignore, &'p Path)> {
        let mut rooted = self.rooted.iter();
        let found = rooted.find_map(|(root, it)| Some((it, path.strip_prefix(root).ok()?)));
        found.filter(|(patterns, _)| !patterns.is_empty())
    }

    /// Whether the file at the absolute `path` itself matches.
    pub fn matches_file(&self, path: &Path) -> bool {
        self.for_path(path).is_some_and(|(it, relative)| it.matched(relative, false).is_ignore())
    }

    /// Whether the absolute `path`, or a folder above it, matches.
    pub fn matches(&self, path: &Path, is_folder: bool) -> bool {
        self.deciding(path, is_folder).is_some_and(|pattern| !pattern.is_whitelist())
    }

    /// The pattern that has the last word on the path. It may be one with `!`.
    pub fn deciding(&self, path: &Path, is_folder: bool) -> Option<&Glob> {
        let (patterns, relative) = self.for_path(path)?;
        let is_a_root = relative.as_os_str().is_empty() || self.rooted[0].0.starts_with(path);
        (!is_a_root)
            .then(|| patterns.matched_path_or_any_parents(relative, is_folder))?
            .inner()
            .copied()
    }
}

fn compile<'p>(patterns: impl Iterator<Item = &'p str>) -> Result<Gitignore, (usize, String)> {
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
    builder.build().map_err(|error| (0, cause(error)))
}
