mod annotations;
mod limits;
mod places;
mod projects;
mod properties;
