mod commands;
mod fix;
mod guesses;
mod limits;
mod merge_conflict;
mod suggestions;
