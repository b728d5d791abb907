//! Whether a new file can take an old one's place without anything being lost.

use std::fs::{File, Metadata};
use std::path::Path;

/// Gives `substitute` the original's owner and attributes. A rename cannot keep hard links.
#[cfg(unix)]
pub fn can_stand_in_for(substitute: &File, path: &Path, original: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    use xattr::FileExt;
    let copy_attribute = |name: std::ffi::OsString| match xattr::get(path, &name) {
        Ok(Some(value)) => {
            substitute.get_xattr(&name).is_ok_and(|own| own.as_ref() == Some(&value))
                || substitute.set_xattr(&name, &value).is_ok()
        }
        _ => false,
    };
    original.nlink() == 1
        && fchown(substitute, Some(original.uid()), Some(original.gid())).is_ok()
        && xattr::list(path).map_or(true, |mut names| names.all(copy_attribute))
}

/// Whether a rename would keep the original's hard links, attributes, owner and access list.
#[cfg(windows)]
pub fn can_stand_in_for(substitute: &File, path: &Path, original: &Metadata) -> bool {
    use std::io;
    use std::os::windows::fs::MetadataExt;

    use windows_permissions::constants::{SeObjectType, SecurityInformation};
    use windows_permissions::wrappers;

    const HIDDEN_OR_SYSTEM: u32 = 0x2 | 0x4;
    /// A new file has these if its folder does.
    const COMPRESSED_OR_ENCRYPTED: u32 = 0x800 | 0x4000;

    let traits = |file: &File| -> io::Result<_> {
        let parts = SecurityInformation::Owner | SecurityInformation::Dacl;
        let security = wrappers::GetSecurityInfo(file, SeObjectType::SE_FILE_OBJECT, parts)?;
        Ok((
            wrappers::ConvertSecurityDescriptorToStringSecurityDescriptor(&security, parts)?,
            winapi_util::file::information(file)?.number_of_links(),
            file.metadata()?.file_attributes() & COMPRESSED_OR_ENCRYPTED,
        ))
    };
    let are_alike = || io::Result::Ok(traits(&File::open(path)?)? == traits(substitute)?);
    original.file_attributes() & HIDDEN_OR_SYSTEM == 0 && are_alike().unwrap_or(false)
}
