//! Tells Zed how to start `motly lsp`.

use zed_extension_api::{self as zed, Command, LanguageServerId, Worktree};

struct Motly;

impl zed::Extension for Motly {
    fn new() -> Self {
        Motly
    }

    fn language_server_command(
        &mut self,
        _id: &LanguageServerId,
        worktree: &Worktree,
    ) -> zed::Result<Command> {
        let command = worktree.which("motly").ok_or("`motly` is not on the PATH")?;
        Ok(Command { command, args: vec!["lsp".to_owned()], env: worktree.shell_env() })
    }
}

zed::register_extension!(Motly);
