//! The `motly` command.

mod allocator;

fn main() -> std::process::ExitCode {
    allocator::set_up();
    motly::run_command_line()
}
