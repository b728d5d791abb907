mod cache;
#[cfg(unix)]
mod commits;
mod config;
mod decode;
mod dependents;
mod discover;
mod extends;
mod fetch;
#[cfg(unix)]
mod interruptions;
#[cfg(unix)]
mod links;
mod neighbours;
mod own_layers;
#[cfg(unix)]
mod restrictions;
mod schemas;
mod stacks;
#[cfg(windows)]
mod windows;
#[cfg(unix)]
mod write;
