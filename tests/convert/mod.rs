mod documents;
mod json_schema;
mod layer_property;
mod layers;
mod limits;
mod line_endings;
mod output;
mod overlays;
