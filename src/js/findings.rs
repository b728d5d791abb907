//! The findings of the JSON report, with an offset in each position.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::utf16::Utf16Offsets;
use crate::report::{FileReport, json};
use crate::text::Source;

pub fn of(report: &FileReport) -> Value {
    let mut indexes: FxHashMap<*const Source, Utf16Offsets> = FxHashMap::default();
    let mut position = |source: &Source, offset: usize| {
        let index = indexes.entry(source).or_insert_with(|| Utf16Offsets::of(&source.text));
        let mut position = json::position(source, offset);
        position["offset"] = index.at(offset.min(source.text.len())).into();
        position
    };
    report.findings().map(|finding| json::entry(finding, &mut position)).collect()
}
