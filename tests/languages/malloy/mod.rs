mod annotations;
mod places;
mod projects;
mod properties;
