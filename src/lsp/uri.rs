//! URIs are read leniently, since editors differ in what they encode, and written strictly.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use url::{Position, Url};

/// `None` for a buffer that has no name yet.
pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    // VS Code keeps the path of a file that is yet to be created under this scheme.
    let named = uri.0.strip_prefix("untitled:/").map(|path| format!("file:///{path}"));
    let url = Url::parse(named.as_ref().unwrap_or(&uri.0)).ok()?;
    if url.scheme() != "file" {
        return None;
    }
    // Neovim calls an unnamed buffer `file://`.
    url.to_file_path().ok().filter(|path| path.parent().is_some())
}

/// Whether the editor may use this URI for several buffers at once.
pub fn is_nameless(uri: &Uri) -> bool {
    uri.0.trim_end_matches('/') == "file:"
}

pub fn of_path(path: &Path) -> Option<Uri> {
    Url::from_file_path(path).ok().as_ref().map(of_url)
}

/// Browsers leave these four characters alone, but RFC 3986 does not allow them after the host.
pub fn of_url(url: &Url) -> Uri {
    let mut spelt = url[..Position::BeforePath].to_owned();
    for character in url[Position::BeforePath..].chars() {
        match character {
            '[' | ']' | '^' | '|' => spelt += &format!("%{:02X}", u32::from(character)),
            _ => spelt.push(character),
        }
    }
    Uri(spelt)
}
