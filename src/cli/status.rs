//! How a command ends.

/// The exit code. The worst outcome of a run decides it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Clean = 0,
    Findings = 1,
    Failure = 2,
}

impl Status {
    pub fn when(self, condition: bool) -> Status {
        if condition { self } else { Status::Clean }
    }
}

/// A command's status. `Err` ends it early, after the cause has been printed.
pub type Outcome = Result<Status, Status>;
