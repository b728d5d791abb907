mod limits;
mod output;
