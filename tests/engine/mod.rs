mod data_limits;
mod fix;
mod limits;
