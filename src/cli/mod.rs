//! The command line: its arguments, and one file for each command.

mod batch;
mod config;
mod console;
mod convert;
mod delivery;
mod diff;
mod eval;
mod file_arguments;
mod fmt;
mod help_files;
mod infer;
mod init;
mod layers;
mod lint;
mod malloy;
mod output;
mod progress;
mod rule;
mod schema;
mod setup;
mod stack_names;
mod status;
mod validation;
mod watch;
mod why;

use std::process::ExitCode;

use clap::{ColorChoice, Parser, Subcommand};
use console::Console;
use status::Status;

use crate::workspace::run::{STACK_BYTES, guard, thread_setting};

#[derive(Parser)]
#[command(name = "motly", version, about = "Format and lint MOTLY configuration files", after_help = EXIT_CODES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// When to use colour; `auto` honours NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 100)]
    color: ColorChoice,
}

const EXIT_CODES: &str = "\
Exit codes:
  0  clean, or only warnings
  1  lint errors, or changes found by diff, --check or --diff
  2  bad usage or configuration, an unreadable file, or a file that fmt cannot parse";

#[derive(Subcommand)]
enum Command {
    /// Format files in place
    #[command(visible_alias = "format")]
    Fmt(fmt::Arguments),
    /// Report mistakes, and fix some of them
    Lint(lint::Arguments),
    /// Print the value of one file or of several layered in order, or a Malloy file's tags
    Eval(eval::Arguments),
    /// Show what a change does to the values of every stack and file
    Diff(diff::Arguments),
    /// Write a LACL, Moon, JSON, TOML or YAML file as MOTLY
    Convert(convert::Arguments),
    /// Show every statement or Malloy annotation that made one node what it is
    Why(why::Arguments),
    /// Infer a schema from files, or export one
    #[command(subcommand)]
    Schema(schema::Command),
    /// List the lint rules, or explain one
    Rule(rule::Arguments),
    /// Show a file's settings and where each comes from, or list the stacks
    Config(config::Arguments),
    /// Write a starter motly-config.motly in the current folder
    Init,
    /// Run the language server, over standard input and output
    Lsp {
        /// Accepted because many editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
        /// Accepted too. The server ends with its input, so it need not watch the editor
        #[arg(long = "clientProcessId", hide = true, value_name = "PID")]
        client_process_id: Option<String>,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, in roff
    Man,
}

/// Runs the `motly` command with the process's own arguments. It is no part of the library's API.
pub fn run() -> ExitCode {
    // The shells of Windows leave `*.motly` for the program to expand.
    #[cfg(windows)]
    let arguments = wild::args_os().collect();
    #[cfg(not(windows))]
    let arguments = std::env::args_os().collect();
    let Arguments { command, color } =
        Arguments::parse_from(file_arguments::with_hook_paths_marked(arguments));
    // A panic is caught and reported against its file; the default report would only repeat it.
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|_| {}));
    }
    let is_quiet = match &command {
        Command::Fmt(arguments) => arguments.files.quiet,
        Command::Lint(arguments) => arguments.files.quiet,
        _ => false,
    };
    let console = Console::new(color, is_quiet);
    let work =
        || guard(|| dispatch(&command, &console)).unwrap_or_else(|panic| console.fail(&panic));
    // The main thread's stack is only 1 MiB on some systems.
    let status = std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work) {
            Ok(thread) => thread.join().unwrap_or(Status::Failure),
            Err(_) => work(),
        }
    });
    ExitCode::from(status.max(Status::Failure.when(console.has_failed())) as u8)
}

fn dispatch(command: &Command, console: &Console) -> Status {
    if let Err(cause) = thread_setting() {
        return console.fail(&cause);
    }
    let result = match command {
        Command::Fmt(arguments) => fmt::run(arguments, console),
        Command::Lint(arguments) => lint::run(arguments, console),
        Command::Eval(arguments) => eval::run(arguments, console),
        Command::Diff(arguments) => diff::run(arguments, console),
        Command::Convert(arguments) => convert::run(arguments, console),
        Command::Why(arguments) => why::run(arguments, console),
        Command::Rule(arguments) => rule::run(arguments, console),
        Command::Schema(command) => schema::run(command, console),
        Command::Config(arguments) => config::run(arguments, console),
        Command::Init => init::run(console),
        Command::Lsp { .. } => setup::current_folder(console).map(|folder| {
            let was_shut_down = crate::lsp::serve(
                std::io::BufReader::new(std::io::stdin()),
                &mut std::io::stdout().lock(),
                folder,
            );
            Status::Findings.when(!was_shut_down)
        }),
        Command::Completions { shell } => help_files::completions(*shell, console),
        Command::Man => help_files::man_page(console),
    };
    result.unwrap_or_else(|status| status)
}
