mod annotations;
mod properties;
