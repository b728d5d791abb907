use std::io::ErrorKind;
use std::path::Path;

use super::console::Console;
use super::setup::current_folder;
use super::status::{Outcome, Status};
use crate::workspace::config::{FILE_NAME, STARTER};
use crate::workspace::{FileError, create_new, kind_of};

pub fn run(console: &Console) -> Outcome {
    let folder = current_folder(console)?;
    // The nearest configuration wins whole, so a new one would otherwise cancel the outer one.
    let outer = folder.ancestors().skip(1).position(|it| kind_of(&it.join(FILE_NAME)).is_some());
    let outer = outer.map(|ups| format!("{}{FILE_NAME}", "../".repeat(ups + 1)));
    let extends = outer.as_ref().map(|path| format!("\n\nextends = \"{path}\"\n\n"));
    let text = STARTER.replacen("\n\n", extends.as_deref().unwrap_or("\n\n"), 1);
    create_new(Path::new(FILE_NAME), &text).map_err(|error| match error {
        FileError::Io(error) if error.kind() == ErrorKind::AlreadyExists => {
            console.fail(&format!("{FILE_NAME} already exists, and was left as it is"))
        }
        error => console.fail(&format!("{FILE_NAME}: {error}")),
    })?;
    let remark = outer.map(|path| format!(", which extends {path}")).unwrap_or_default();
    console.summary(&format!("Wrote {FILE_NAME}{remark}"));
    Ok(Status::Clean)
}
