mod cache;
mod config;
mod fetch;
#[cfg(unix)]
mod write;
