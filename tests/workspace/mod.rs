mod cache;
mod config;
mod decode;
mod dependents;
mod discover;
mod extends;
mod fetch;
#[cfg(unix)]
mod links;
mod neighbours;
mod schemas;
mod stacks;
#[cfg(windows)]
mod windows;
#[cfg(unix)]
mod write;
