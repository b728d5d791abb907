//! Gets the content of new files onto the disk: one by one, or all with one call where that is as safe.

use std::fs::File;
use std::io;

/// Flushing a whole file system also waits for other programs' data, which a few files are not worth.
pub const MIN_BATCH: usize = 32;

pub struct Flush {
    may_wait: bool,
    /// For each device that has files waiting, the first of them.
    waiting: Vec<(u64, File)>,
}

impl Flush {
    pub fn each_at_once() -> Self {
        Self::for_batch_of(1)
    }

    pub fn for_batch_of(count: usize) -> Self {
        Self { may_wait: count >= MIN_BATCH, waiting: Vec::new() }
    }

    /// The file's content is on disk after [`Self::finish`], if not before.
    pub fn add(&mut self, file: &File) -> io::Result<()> {
        let device = if self.may_wait { system::flushable_device(file) } else { None };
        match device {
            None => file.sync_data()?,
            Some(device) if self.waiting.iter().any(|&(known, _)| known == device) => {}
            // The system reports the errors since this file was opened, so those of the later ones too.
            Some(device) => self.waiting.push((device, file.try_clone()?)),
        }
        Ok(())
    }

    pub fn finish(self) -> io::Result<()> {
        self.waiting.iter().try_for_each(|(_, file)| system::flush_device(file))
    }
}

#[cfg(target_os = "linux")]
mod system {
    use std::fs::File;
    use std::io;
    use std::os::unix::fs::MetadataExt;
    use std::sync::LazyLock;

    /// ext4, XFS, Btrfs and F2FS. Network and user-space file systems may ignore `syncfs`.
    const LOCAL_FILE_SYSTEMS: [u32; 4] = [0xEF53, 0x5846_5342, 0x9123_683E, 0xF2F5_2010];

    /// Before Linux 5.8, `syncfs` reports no failed write.
    static REPORTS_ERRORS: LazyLock<bool> = LazyLock::new(|| {
        let release = rustix::system::uname().release().to_string_lossy().into_owned();
        let numbers = release.split(['.', '-']).take(2).map(|part| part.parse().unwrap_or(0));
        numbers.ge([5_u32, 8])
    });

    pub fn flushable_device(file: &File) -> Option<u64> {
        let kind = rustix::fs::fstatfs(file).ok()?.f_type as u32;
        let device = file.metadata().ok()?.dev();
        (*REPORTS_ERRORS && LOCAL_FILE_SYSTEMS.contains(&kind)).then_some(device)
    }

    pub fn flush_device(file: &File) -> io::Result<()> {
        Ok(rustix::fs::syncfs(file)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    use std::fs::File;
    use std::io;

    pub fn flushable_device(_: &File) -> Option<u64> {
        None
    }

    pub fn flush_device(_: &File) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
