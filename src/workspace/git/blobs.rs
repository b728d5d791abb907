//! Reads old versions of files from Git, each only when it is needed.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};
use std::sync::{Arc, Mutex, PoisonError};

use super::command::{Repository, failure_to_start};
use crate::limits::{Limit, MAX_FILE_BYTES};
use crate::workspace::error::FileError;

/// A file in a commit.
pub struct Blob {
    pub(super) store: Arc<Store>,
    pub(super) id: String,
    /// From the top of the repository. It decides which filters apply.
    pub(super) path: Vec<u8>,
}

pub struct Store {
    repository: Repository,
    reader: Mutex<Option<Reader>>,
}

/// A running `git cat-file`.
struct Reader {
    git: Child,
    requests: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl Blob {
    /// As a checkout would write it: with its line endings, and through filters such as git-crypt.
    pub fn read(&self) -> Result<Vec<u8>, FileError> {
        let mut slot = self.store.reader.lock().unwrap_or_else(PoisonError::into_inner);
        let mut reader = match slot.take() {
            Some(reader) => reader,
            None => Reader::start(&self.store.repository)?,
        };
        // After a failure its output is out of step, so the next file gets a new reader.
        let bytes = reader.read(self)?;
        *slot = Some(reader);
        Ok(bytes)
    }
}

impl Store {
    pub fn of(repository: Repository) -> Arc<Self> {
        Arc::new(Self { repository, reader: Mutex::default() })
    }
}

impl Reader {
    fn start(repository: &Repository) -> io::Result<Self> {
        let mut command = repository.command();
        command.args(["cat-file", "--batch", "--filters"]).stdin(Stdio::piped());
        let mut git = command.spawn().map_err(|it| io::Error::other(failure_to_start(&it)))?;
        let (requests, answers) = git.stdin.take().zip(git.stdout.take()).ok_or_else(no_answer)?;
        Ok(Self { git, requests, answers: BufReader::new(answers) })
    }

    /// Git announces a file's size before its filters, so that cannot tell where the content ends.
    /// A second request, for a name that does not exist, does. No file can hold its own id.
    fn read(&mut self, blob: &Blob) -> Result<Vec<u8>, FileError> {
        let marker = format!("end-of-{}", blob.id);
        let path = Vec::from_iter(blob.path.iter().copied().filter(|byte| !b"\r\n".contains(byte)));
        let request = [blob.id.as_bytes(), b" ", &path, b"\n", marker.as_bytes(), b" _\n"].concat();
        self.requests.write_all(&request)?;

        let mut header = String::new();
        self.answers.read_line(&mut header)?;
        if !header.contains(" blob ") {
            return Err(no_answer().into());
        }
        let ending = format!("\n{marker} missing\n");
        let mut answer = (&mut self.answers).take((MAX_FILE_BYTES + ending.len()) as u64);
        let mut bytes = Vec::new();
        while !bytes.ends_with(ending.as_bytes()) {
            if answer.read_until(b'\n', &mut bytes)? == 0 {
                let is_too_large = answer.limit() == 0;
                return Err(if is_too_large { Limit::FileSize.into() } else { no_answer().into() });
            }
        }
        bytes.truncate(bytes.len() - ending.len());
        Ok(bytes)
    }
}

impl Drop for Reader {
    fn drop(&mut self) {
        // It only reads, so it can be stopped at any point.
        let _ = self.git.kill();
        let _ = self.git.wait();
    }
}

fn no_answer() -> io::Error {
    io::Error::other("`git cat-file` cannot give its old content")
}
