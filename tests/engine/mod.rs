mod fix;
mod limits;

mod commands;
mod suggestions;
