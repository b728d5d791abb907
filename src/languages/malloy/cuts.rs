//! The bounds on how far a model is followed. `unchecked-tags` reports where one was met.

use crate::text::Span;

pub const MAX_DEPTH: usize = 64;
/// Each refinement copies the list.
pub const MAX_FIELDS: usize = 1000;
/// Views share their fields, so a short text can output many.
pub const MAX_OUTPUT_FIELDS: usize = 1_000_000;
pub const MAX_CHAIN: usize = 64;
pub const MAX_HOLDERS: usize = 256;
pub const MAX_GIVENS: usize = 256;
/// All that one file reaches by its imports, and by theirs.
pub const MAX_IMPORTED_FILES: usize = 1000;
pub const MAX_IMPORTED_BYTES: usize = 256 << 20;
/// Inheritance repeats annotations.
pub const MAX_REPEATED_BYTES: usize = 4 << 20;
/// Clones can make a short annotation huge, and all are held at once.
pub const SPARE_NODES: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Cut {
    #[error("brackets nest deeper than the limit of {MAX_DEPTH} levels")]
    Depth,
    #[error("a view outputs more than the limit of {MAX_FIELDS} fields")]
    Fields,
    #[error("the file's views output more than the limit of {MAX_OUTPUT_FIELDS} fields in all")]
    OutputFields,
    #[error("sources extend one another past the limit of {MAX_CHAIN}")]
    Chain,
    #[error("imports chain past the limit of {MAX_CHAIN} files")]
    ImportChain,
    #[error("the imports reach more than the limit of {MAX_IMPORTED_FILES} files or {} MiB", MAX_IMPORTED_BYTES >> 20)]
    Imports,
    #[error("a view uses more than the limit of {MAX_GIVENS} givens")]
    Givens,
    #[error("a field lies in more than the limit of {MAX_HOLDERS} views")]
    Holders,
    #[error("the file's objects inherit more than the limit of {} MiB of tags", MAX_REPEATED_BYTES >> 20)]
    Inheritance,
    #[error("clones expand these tags past the limit of {SPARE_NODES} keys more than their length")]
    Clones,
}

/// The first place at which each bound was met.
#[derive(Clone, Default)]
pub struct Cuts(pub Vec<(Cut, Span)>);

impl Cuts {
    pub fn note(&mut self, cut: Cut, span: Span) {
        if self.0.iter().all(|&(known, _)| known != cut) {
            self.0.push((cut, span));
        }
    }
}
