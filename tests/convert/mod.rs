mod documents;
mod limits;
mod line_endings;
mod output;
