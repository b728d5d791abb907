mod limits;
mod line_endings;
mod output;
