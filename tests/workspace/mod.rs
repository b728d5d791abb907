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
#[cfg(unix)]
mod stacks;
mod write;
