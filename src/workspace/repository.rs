//! Paths as the services that host a repository name them.

use std::path::Path;

use super::disk::Disk;
use super::input::Location;
use crate::text::display_name;

pub fn root_above(path: &Path) -> Option<&Path> {
    path.ancestors()
        .find(|folder| [".git", ".hg", ".jj"].iter().any(|name| folder.join(name).exists()))
}

/// The file with this shown name, from the root of its repository or else from the current folder.
pub fn repository_path(disk: &Disk, name: &str) -> String {
    if name == Location::Stdin(None).name() {
        return name.to_owned();
    }
    let (real, named) = (disk.real_path(Path::new(name)), disk.absolute(Path::new(name)));
    let here = disk.real_path(Path::new(""));
    let from = |root: Option<&Path>| {
        [&real, &named].into_iter().find_map(|path| path.strip_prefix(root?).ok())
    };
    // Our own repository comes first, so that a submodule's files keep its folder in their paths.
    let relative =
        from(root_above(&here)).or_else(|| from(root_above(&real))).or_else(|| from(Some(&here)));
    display_name(&Path::new(".").join(relative.unwrap_or(&real)))
}
