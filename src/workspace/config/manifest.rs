//! Reads the files in which other tools list a project's dependencies.

use std::path::Path;

use crate::text::BOM;
use crate::workspace::decode::decode;
use crate::workspace::disk::Lookup;

/// `None` if there is no such file. One that cannot be read gets a warning that ends in `loss`.
pub fn text_of(manifest: &Path, lookup: Lookup, loss: &str) -> Option<String> {
    let real = lookup.find(manifest).filter(|real| real.is_file())?;
    let bytes = match lookup.content(&real) {
        Ok(bytes) => bytes,
        Err(cause) => {
            lookup.disk.warn(format!("{}: {cause}, so {loss}", lookup.disk.name_of(manifest)));
            return None;
        }
    };
    // A package's name is ASCII, so it can be found in any code page, and in UTF-16 without a mark.
    let text = match decode(bytes.clone()) {
        Ok((text, _)) => text,
        Err(_) => String::from_utf8_lossy(&bytes).replace('\0', ""),
    };
    Some(text.trim_start_matches(BOM).to_owned())
}
