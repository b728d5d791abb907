//! The `motly` command.

mod allocator;

fn main() -> std::process::ExitCode {
    allocator::share_with_tree_sitter();
    motly::run_command_line()
}
