mod annotations;
mod fixes;
mod limits;
mod places;
mod projects;
mod properties;
