//! Asks Git how the work tree differs from a commit.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::blobs::{Blob, Store};
use super::command::{Repository, path_of};
use crate::text::{code, display_name};
use crate::workspace::paths;

/// The modes that Git gives to entries other than files.
const ABSENT: &str = "000000";
const LINK: &str = "120000";
const SUBMODULE: &str = "160000";

/// What a commit has at a path.
pub enum Former {
    Absent,
    File(Blob),
    /// With its target as it is written.
    Link(PathBuf),
}

/// The commit that the work tree is compared with.
pub struct Revision {
    repository: Repository,
    /// `None` before the first commit.
    commit: Option<String>,
    /// As a message names it.
    pub name: String,
}

impl Revision {
    /// `HEAD`, or else the commit at which `HEAD` left `base`.
    pub fn find(folder: &Path, base: Option<&str>) -> Result<Self, String> {
        let here = Repository { top: folder.to_owned(), is_submodule: false };
        let top = here.ask(&["rev-parse", "--show-toplevel"]).map_err(|cause| {
            format!("{cause}; without Git, name two files or folders: `motly diff OLD NEW`")
        })?;
        let top = paths::real(&path_of(top.strip_suffix(b"\n").unwrap_or(&top)));
        let repository = Repository { top, ..here };
        let Some(base) = base else {
            let commit = commit_named(&repository, "HEAD");
            return Ok(Self { repository, commit, name: "`HEAD`".to_owned() });
        };
        let commit = merge_base(&repository, base)?;
        let name =
            format!("{}, where this branch left {}", &commit[..commit.len().min(7)], code(base));
        Ok(Self { repository, commit: Some(commit), name })
    }

    /// Each real path at which the commit may differ from the work tree, and what it has there.
    /// A file that Git ignores is not among them.
    pub fn differences(&self) -> Result<Vec<(PathBuf, Former)>, String> {
        let mut differences = Vec::new();
        match &self.commit {
            Some(commit) => add_differences(&self.repository, commit, &mut differences)?,
            None => add_files(&self.repository, &["--cached", "--others"], &mut differences)?,
        }
        Ok(differences)
    }
}

fn commit_named(repository: &Repository, name: &str) -> Option<String> {
    let commit = format!("{name}^{{commit}}");
    repository.ask_line(&["rev-parse", "--verify", "--quiet", "--end-of-options", &commit]).ok()
}

fn merge_base(repository: &Repository, base: &str) -> Result<String, String> {
    let is_shallow =
        || repository.ask_line(&["rev-parse", "--is-shallow-repository"]).as_deref() == Ok("true");
    let Some(commit) = commit_named(repository, base) else {
        return Err(unknown_base(repository, base, is_shallow()));
    };
    repository.ask_line(&["merge-base", &commit, "HEAD"]).map_err(|_| {
        let base = code(base);
        if is_shallow() {
            format!(
                "this shallow clone lacks the commit where this branch left {base}; \
                 run `git fetch --unshallow`, or in GitHub Actions check out with `fetch-depth: 0`"
            )
        } else {
            format!("{base} and `HEAD` have no commit in common")
        }
    })
}

fn unknown_base(repository: &Repository, base: &str, is_shallow: bool) -> String {
    let lack = format!("Git does not know {}", code(base));
    let branch = base.strip_prefix("origin/").unwrap_or(base);
    let remote = format!("origin/{branch}");
    if commit_named(repository, &remote).is_some() {
        return format!("{lack}; did you mean {}?", code(&remote));
    }
    if !is_shallow {
        return format!("{lack}; check the name, or fetch it first");
    }
    // Such as `HEAD~3`, or a commit's id.
    let is_branch = !base.contains(['~', '^']) && !base.bytes().all(|it| it.is_ascii_hexdigit());
    if !is_branch {
        return format!("{lack} in this shallow clone; run `git fetch --unshallow`");
    }
    let local = if base == branch { base.to_owned() } else { format!("refs/remotes/{remote}") };
    format!("{lack} in this shallow clone; run `git fetch --unshallow origin {branch}:{local}`")
}

/// Notes the files that `git ls-files` lists with these flags as absent.
fn add_files(
    repository: &Repository,
    flags: &[&str],
    differences: &mut Vec<(PathBuf, Former)>,
) -> Result<(), String> {
    let listing = repository.ask(&[&["ls-files", "--exclude-standard", "-z"], flags].concat())?;
    for name in listing.split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
        differences.push((repository.top.join(path_of(name)), Former::Absent));
    }
    Ok(())
}

/// Of two entries for one path, the later holds.
fn add_differences(
    repository: &Repository,
    commit: &str,
    differences: &mut Vec<(PathBuf, Former)>,
) -> Result<(), String> {
    add_files(repository, &["--others"], differences)?;
    // Unlike `git diff`, this does not refresh the index. So it also lists files that were only touched.
    let flags = ["--raw", "-z", "--no-abbrev", "--no-renames", "--ignore-submodules=none"];
    let listing = repository.ask(&[&["diff-index"], &flags[..], &[commit, "--"]].concat())?;
    let store = Store::of(repository.clone());
    let mut fields = listing.split(|&byte| byte == 0);
    while let Some((record, name)) = fields.next().zip(fields.next()) {
        let record = String::from_utf8_lossy(record);
        let parts = Vec::from_iter(record.trim_start_matches(':').split(' '));
        let [old_mode, _, old_id, _, status] = parts[..] else {
            return Err(format!("`git diff-index` printed {}, which is unknown", code(&record)));
        };
        let path = repository.top.join(path_of(name));
        let is_outside_sparse_checkout = status == "M" && paths::kind_of(&path).is_none();
        if is_outside_sparse_checkout {
            continue;
        }
        let former = match old_mode {
            ABSENT => Former::Absent,
            LINK => Former::Link(path_of(&repository.ask(&["cat-file", "blob", old_id])?)),
            SUBMODULE => {
                add_submodule(path, old_id, differences)?;
                continue;
            }
            _ => Former::File(Blob {
                store: Arc::clone(&store),
                id: old_id.into(),
                path: name.into(),
            }),
        };
        differences.push((path, former));
    }
    Ok(())
}

fn add_submodule(
    top: PathBuf,
    commit: &str,
    differences: &mut Vec<(PathBuf, Former)>,
) -> Result<(), String> {
    // One that is not checked out has no files on either side.
    if !top.join(".git").exists() {
        return Ok(());
    }
    let submodule = Repository { top, is_submodule: true };
    if commit_named(&submodule, commit).is_none() {
        let folder = code(&display_name(&submodule.top));
        return Err(format!(
            "the submodule {folder} lacks a commit; run `git fetch origin {commit}` in it"
        ));
    }
    add_differences(&submodule, commit, differences)
}
