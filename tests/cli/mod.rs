mod adoption;
mod batch;
mod console;
mod eval;
mod help_files;
mod init;
mod rule;
mod watch;
mod why;

mod stacks;
#[cfg(unix)]
mod tutorial;
