mod fix;
mod limits;
