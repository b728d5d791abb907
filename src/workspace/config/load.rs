//! Reads a configuration, and those that it extends.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::globs::Roots;
use super::{Config, ConfigError, read};
use crate::diagnostic::{Diagnostic, general};
use crate::text::{Source, code};
use crate::workspace::disk::{Lookup, digest};

impl Config {
    /// The path is absolute.
    pub fn load(path: &Path, lookup: Lookup) -> Result<Arc<Self>, Arc<ConfigError>> {
        let disk = lookup.disk;
        let (mut source, _) =
            lookup.read_source(path).map_err(|cause| ConfigError::unreadable(disk, path, cause))?;
        let folder = |path: &Path| path.parent().unwrap_or(&disk.current_folder).to_owned();
        let mut roots =
            Roots { own: folder(path), heir: None, current: disk.current_folder.clone() };
        let mut own_path = path.to_owned();
        let (mut chain, mut seen): (Vec<Config>, Vec<PathBuf>) = Default::default();
        loop {
            seen.push(disk.real(&own_path));
            let invalid =
                |errors| Arc::new(ConfigError::Invalid { source: Arc::clone(&source), errors });
            let (config, extended) =
                read::read(&source, &own_path, &roots, lookup).map_err(invalid)?;
            chain.push(Config { digest: digest((&own_path, &source.text)), ..config });
            let Some((next, span)) = extended else { break };
            let next = disk.in_real_folder(&next);
            source = extended_source(&next, &seen, lookup).map_err(|message| {
                invalid(vec![
                    Diagnostic::new(span, message).of_rule(&general::INVALID_CONFIGURATION),
                ])
            })?;
            roots = Roots { own: folder(&next), heir: Some(folder(path)), ..roots };
            own_path = next;
        }
        Ok(Arc::new(chain.into_iter().rev().reduce(|base, own| own.over(base)).unwrap_or_default()))
    }
}

fn extended_source(path: &Path, seen: &[PathBuf], lookup: Lookup) -> Result<Arc<Source>, String> {
    let shown = |path: &Path| code(&lookup.disk.name_of(path));
    let real = lookup.disk.real(path);
    if let Some(first) = seen.iter().position(|known| *known == real) {
        let circle = Vec::from_iter(seen[first..].iter().chain([&real]).map(|it| shown(it)));
        return Err(format!("`extends` goes in a circle: {}", circle.join(" extends ")));
    }
    match lookup.read_source(path) {
        Ok((source, _)) => Ok(source),
        Err(cause) => Err(format!("{} cannot be read: {cause}", shown(path))),
    }
}
