use std::io::ErrorKind;
use std::path::Path;

use super::{Console, Outcome, Status};
use crate::workspace::config::{FILE_NAME, STARTER};
use crate::workspace::{FileError, create_new};

pub fn run(console: &Console) -> Outcome {
    create_new(Path::new(FILE_NAME), STARTER).map_err(|error| match error {
        FileError::Io(error) if error.kind() == ErrorKind::AlreadyExists => {
            console.fail(&format!("{FILE_NAME} already exists, and was left as it is"))
        }
        error => console.fail(&format!("{FILE_NAME}: {error}")),
    })?;
    console.summary(&format!("Wrote {FILE_NAME}"));
    Ok(Status::Clean)
}
