mod cache;
mod config;
mod decode;
mod discover;
mod fetch;
#[cfg(unix)]
mod links;
mod neighbours;
mod schemas;
#[cfg(unix)]
mod write;
