//! All that a file has besides its content, and that a rename over it would lose.

pub use system::Attributes;

#[cfg(unix)]
mod system {
    use std::collections::BTreeMap;
    use std::ffi::OsString;
    use std::fs::{File, Permissions};
    use std::io;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    use xattr::FileExt;

    /// macOS puts it on each new file, and lets no program change it.
    const PROVENANCE: &str = "com.apple.provenance";

    #[derive(PartialEq, Eq)]
    pub struct Attributes {
        mode: u32,
        owner: (u32, u32),
        links: u64,
        flags: u32,
        /// On Linux, the access control list is one of these.
        extended: BTreeMap<OsString, Vec<u8>>,
    }

    impl Attributes {
        pub fn of(file: &File) -> io::Result<Self> {
            let metadata = file.metadata()?;
            Ok(Self {
                mode: metadata.mode(),
                owner: (metadata.uid(), metadata.gid()),
                links: metadata.nlink(),
                flags: flags_of(file),
                extended: extended_of(file)?,
            })
        }

        /// Sets those that can be set. The content must be there, since a write clears some.
        pub fn copy_to(&self, file: &File) -> io::Result<()> {
            fchown(file, Some(self.owner.0), Some(self.owner.1))?;
            // A new file inherits its folder's default access control list.
            let inherited = extended_of(file)?;
            for name in inherited.keys().filter(|name| !self.extended.contains_key(*name)) {
                file.remove_xattr(name)?;
            }
            for (name, value) in &self.extended {
                if inherited.get(name) != Some(value) {
                    file.set_xattr(name, value)?;
                }
            }
            // Last, or the mode would let the inherited list take effect for a moment.
            file.set_permissions(Permissions::from_mode(self.mode))
        }
    }

    fn extended_of(file: &File) -> io::Result<BTreeMap<OsString, Vec<u8>>> {
        let mut extended = BTreeMap::new();
        // Listing fails on a file system that has none.
        for name in file.list_xattr().into_iter().flatten().filter(|name| name != PROVENANCE) {
            if let Some(value) = file.get_xattr(&name)? {
                extended.insert(name, value);
            }
        }
        Ok(extended)
    }

    /// Those that `chattr` sets. The others tell how the content happens to be stored.
    #[cfg(target_os = "linux")]
    fn flags_of(file: &File) -> u32 {
        use rustix::fs::{IFlags, ioctl_getflags};
        let settable = IFlags::NODUMP
            | IFlags::NOATIME
            | IFlags::SYNC
            | IFlags::NOCOW
            | IFlags::COMPRESSED
            | IFlags::JOURNALING;
        ioctl_getflags(file).map_or(0, |flags| (flags & settable).bits())
    }

    #[cfg(not(target_os = "linux"))]
    fn flags_of(_: &File) -> u32 {
        0
    }
}

#[cfg(windows)]
mod system {
    use std::ffi::OsString;
    use std::fs::File;
    use std::io;
    use std::os::windows::fs::MetadataExt;

    use windows_permissions::constants::{SeObjectType, SecurityInformation};
    use windows_permissions::wrappers::{
        ConvertSecurityDescriptorToStringSecurityDescriptor, GetSecurityInfo,
    };

    /// Read-only, hidden, system, compressed and encrypted.
    const FLAGS: u32 = 0x1 | 0x2 | 0x4 | 0x800 | 0x4000;

    #[derive(PartialEq, Eq)]
    pub struct Attributes {
        owner_and_access: OsString,
        links: u64,
        flags: u32,
    }

    impl Attributes {
        pub fn of(file: &File) -> io::Result<Self> {
            let parts = SecurityInformation::Owner | SecurityInformation::Dacl;
            let security = GetSecurityInfo(file, SeObjectType::SE_FILE_OBJECT, parts)?;
            Ok(Self {
                owner_and_access: ConvertSecurityDescriptorToStringSecurityDescriptor(
                    &security, parts,
                )?,
                links: winapi_util::file::information(file)?.number_of_links(),
                flags: file.metadata()?.file_attributes() & FLAGS,
            })
        }

        /// None is set here. Most files have just what a new one inherits from their folder.
        pub fn copy_to(&self, _: &File) -> io::Result<()> {
            Ok(())
        }
    }
}
