//! Makes a schema of what was read or fetched.

use std::sync::Arc;

use crate::engine::{SchemaFailure, SchemaFile, SchemaLookup};
use crate::limits::MAX_SCHEMA_BYTES;
use crate::text::Source;
use crate::workspace::decode::decode;

pub fn too_large() -> String {
    format!("it is larger than the limit of {} MiB for a schema", MAX_SCHEMA_BYTES >> 20)
}

/// The decoder's message would quote a byte of a file that may be anybody's.
pub fn decode_discreetly(bytes: Vec<u8>) -> Result<String, String> {
    decode(bytes).map(|(text, _)| text).map_err(|_| "it is not UTF-8 text".to_owned())
}

pub fn schema_file(
    name: String,
    bytes: Result<Vec<u8>, String>,
    has_known_name: bool,
) -> SchemaLookup {
    match bytes.and_then(decode_discreetly) {
        Ok(text) => Ok(Arc::new(SchemaFile::new(Source::new(name, text), has_known_name))),
        Err(cause) => Err(SchemaFailure::Unreadable { name, cause }),
    }
}
