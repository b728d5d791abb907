mod blocks;
mod properties;
