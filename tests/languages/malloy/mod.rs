mod annotations;
mod dashboards;
mod fixes;
mod imports;
mod limits;
mod places;
mod projects;
mod properties;
