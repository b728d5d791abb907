//! Reads a configuration, and those that it extends.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::globs::Roots;
use super::{Config, ConfigError, read};
use crate::diagnostic::{Diagnostic, general};
use crate::text::{Source, Span, code};
use crate::workspace::{Workspace, paths};

type Loaded<T> = Result<T, Arc<ConfigError>>;

impl Config {
    /// The path is absolute.
    pub fn load(path: &Path, workspace: &Workspace) -> Loaded<Arc<Self>> {
        let source =
            workspace.read_source(path).map_err(|cause| workspace.unreadable(path, cause))?;
        let folder = |path: &Path| path.parent().unwrap_or(&workspace.current_folder).to_owned();
        let mut roots =
            Roots { own: folder(path), heir: None, current: workspace.current_folder.clone() };
        let (mut source, mut own_path) = (source, path.to_owned());
        let (mut chain, mut seen): (Vec<Config>, Vec<PathBuf>) = Default::default();
        loop {
            seen.push(paths::real(&own_path));
            let invalid =
                |errors| Arc::new(ConfigError::Invalid { source: Arc::clone(&source), errors });
            let (config, extended) =
                read::read(&source, &own_path, &roots, workspace).map_err(invalid)?;
            chain.push(config);
            let Some((next, span)) = extended else { break };
            let next = workspace.in_real_folder(&next);
            source =
                extended_source(&next, span, &seen, workspace).map_err(|it| invalid(vec![*it]))?;
            roots = Roots { own: folder(&next), heir: Some(folder(path)), ..roots };
            own_path = next;
        }
        Ok(Arc::new(chain.into_iter().rev().reduce(|base, own| own.over(base)).unwrap_or_default()))
    }
}

fn extended_source(
    path: &Path,
    span: Span,
    seen: &[PathBuf],
    workspace: &Workspace,
) -> Result<Arc<Source>, Box<Diagnostic>> {
    let error = |message: String| {
        Box::new(Diagnostic::new(span, message).of_rule(&general::INVALID_CONFIGURATION))
    };
    let real = paths::real(path);
    if let Some(first) = seen.iter().position(|known| *known == real) {
        let circle = seen[first..].iter().chain([&real]).map(|it| code(&workspace.name_of(it)));
        return Err(error(format!(
            "`extends` goes in a circle: {}",
            Vec::from_iter(circle).join(" extends ")
        )));
    }
    let unreadable =
        |cause| error(format!("{} cannot be read: {cause}", code(&workspace.name_of(path))));
    workspace.read_source(path).map_err(unreadable)
}
