mod diff;
mod formats;
mod hosts;
