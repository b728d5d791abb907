//! The `motly` command.

fn main() -> std::process::ExitCode {
    motly::run_command_line()
}
