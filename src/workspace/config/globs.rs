use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder, Glob};

/// Where the patterns of one configuration start from.
#[derive(Clone, Debug)]
pub struct Roots {
    pub own: PathBuf,
    /// The folder of the configuration that extends this one. A pattern with a `/` stays in `own`.
    pub heir: Option<PathBuf>,
    /// For a path outside the others, which only `--config` can bring about.
    pub current: PathBuf,
}

impl Roots {
    /// Whether the pattern can apply to none of the heir's files.
    pub fn is_out_of_reach(&self, pattern: &str) -> bool {
        let Some(heir) = &self.heir else { return false };
        if is_loose(pattern) || heir.starts_with(&self.own) {
            return false;
        }
        if !self.own.starts_with(heir) {
            return true;
        }
        // In a folder of the project it can match, unless it was plainly written for the top.
        let first = pattern.split('/').find(|part| !["", ".", "!"].contains(part));
        let first = first.unwrap_or_default().trim_start_matches('!');
        heir.join(first).exists() && !self.own.join(first).exists()
    }
}

/// Whether the pattern matches in any folder.
fn is_loose(pattern: &str) -> bool {
    !pattern.trim_end_matches('/').contains('/')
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
        let mut rooted = vec![(roots.own.clone(), all.clone())];
        match &roots.heir {
            Some(heir) => {
                let loose = compile(patterns.iter().copied().filter(|it| is_loose(it)))?;
                rooted.extend([(heir.clone(), loose.clone()), (roots.current.clone(), loose)]);
            }
            None => rooted.push((roots.current.clone(), all)),
        }
        Ok(Self { rooted })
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
        if is_a_root {
            return None;
        }
        patterns.matched_path_or_any_parents(relative, is_folder).inner().copied()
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
