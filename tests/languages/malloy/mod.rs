mod annotations;
mod fixes;
mod imports;
mod limits;
mod places;
mod projects;
mod properties;
