mod cache;
mod config;
mod decode;
mod discover;
mod fetch;
mod schemas;
#[cfg(unix)]
mod write;
