mod commands;
mod fix;
mod guesses;
mod limits;
mod many_findings;
mod merge_conflict;
mod suggestions;
