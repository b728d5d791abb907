//! Why a file could not be read or written.

use super::decode::DecodeError;

#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error("{}", describe(.0))]
    Io(#[from] std::io::Error),
    #[error("it is {0}, not a regular file")]
    NotRegular(&'static str),
    #[error(transparent)]
    Limit(#[from] crate::limits::Limit),
    #[error(transparent)]
    Decode(#[from] DecodeError),
    #[error("cannot write: the file is read-only")]
    ReadOnly,
    #[error("it changed while motly was working on it, so it was left as it is now")]
    Changed,
    #[error("cannot write, and the file is unchanged: {}", describe(.0))]
    Write(std::io::Error),
    #[error("cannot write: {}; the old content is in {}", describe(.cause), .backup.display())]
    Damaged { cause: std::io::Error, backup: std::path::PathBuf },
}

/// The cause in words, without the "(os error 2)" and the paths that libraries add.
pub fn describe(error: &std::io::Error) -> String {
    // Windows has two wordings for this, in the user's own language.
    if cfg!(windows) && error.kind() == std::io::ErrorKind::NotFound {
        return "no such file or directory".to_owned();
    }
    if is_held_open(error) {
        return "another program has it open".to_owned();
    }
    let text = error.to_string();
    let mut words = text.split(" (os error").next().unwrap_or_default().chars();
    words.next().map(|first| first.to_lowercase().chain(words).collect()).unwrap_or_default()
}

/// Windows lets a program keep others from a file that it has open.
pub fn is_held_open(error: &std::io::Error) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    cfg!(windows) && error.raw_os_error() == Some(SHARING_VIOLATION)
}
