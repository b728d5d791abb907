mod diff;
mod formats;
