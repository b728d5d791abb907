//! Bounds on input and output, set well above real use, so that no file can exhaust the stack or memory.

use crate::diagnostic::{Diagnostic, Place, general};

pub const MAX_FILE_BYTES: usize = 32 << 20;
/// Brackets inside one another, and parts in one dotted path.
pub const MAX_NESTING: usize = 256;
/// Levels of an evaluated tree, where nesting, paths and clones add up.
pub const MAX_TREE_DEPTH: usize = 1024;
pub const MAX_NODES: usize = 5_000_000;
/// A model numbers its layers in 16 bits.
pub const MAX_LAYERS: usize = u16::MAX as usize;
/// Tokens, and the phrases that they form, in a LACL, Moon, Motion or Meld file.
pub const MAX_SYNTAX_NODES: usize = 4 * MAX_NODES;
/// Checking one takes several times the memory of a node.
pub const MAX_LACL_MEMBERS: usize = 2_000_000;
pub const MAX_ANNOTATIONS: usize = 300_000;
/// What `motly eval` lists of a Malloy model, where each object repeats what it inherits.
pub const MAX_LISTED_TAG_BYTES: usize = 128 << 20;
/// Links, clones and indentation can make the JSON of a small file huge.
pub const MAX_JSON_BYTES: usize = 256 << 20;
/// A YAML key that is a list or a map, as JSON. Its escapes double with each key inside a key.
pub const MAX_KEY_BYTES: usize = 64 << 10;
pub const MAX_SYNTAX_ERRORS: usize = 100;
/// In one file. The rest are only counted.
pub const MAX_FINDINGS_OF_A_RULE: usize = 100_000;

pub const MAX_SCHEMA_BYTES: u64 = 4 << 20;
/// Types inside one another while one file is checked, and the work of checking it.
pub const MAX_SCHEMA_DEPTH: usize = 2048;
pub const MAX_SCHEMA_STEPS: usize = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)]
    FileSize,
    #[error("written as MOTLY, the value is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)]
    WrittenSize,
    #[error("written as JSON, the value is larger than the limit of {} MiB", MAX_JSON_BYTES >> 20)]
    JsonSize,
    #[error("written as JSON, this key is longer than the limit of {} KiB", MAX_KEY_BYTES >> 10)]
    KeySize,
    #[error("brackets nest deeper than the limit of {MAX_NESTING} levels")]
    Nesting,
    #[error("sections nest deeper than the limit of {MAX_NESTING} levels")]
    DeepSections,
    #[error("templates nest deeper than the limit of {MAX_NESTING} levels")]
    DeepTemplates,
    #[error("this path is longer than the limit of {MAX_NESTING} parts")]
    PathLength,
    #[error("the value is deeper than the limit of {MAX_TREE_DEPTH} levels")]
    TreeDepth,
    #[error("the value expands past the limit of {} million nodes", MAX_NODES / 1_000_000)]
    Nodes,
    #[error("this list is longer than the limit of {} million statements or elements", MAX_NODES / 1_000_000)]
    Items,
    #[error("the syntax tree is larger than the limit of {} million nodes", MAX_SYNTAX_NODES / 1_000_000)]
    SyntaxNodes,
    #[error("the file has more than the limit of {} million fields and sections", MAX_LACL_MEMBERS / 1_000_000)]
    LaclMembers,
    #[error("the file has more than the limit of {MAX_ANNOTATIONS} annotations")]
    Annotations,
    #[error("the model's objects and their tags take more than the limit of {} MiB", MAX_LISTED_TAG_BYTES >> 20)]
    ListedTags,
    #[error("links with their own properties chain past the limit of {MAX_NESTING}")]
    LinkChain,
    #[error("imports chain past the limit of {MAX_NESTING} files")]
    ImportChain,
    #[error("stopped at the limit of {MAX_SYNTAX_ERRORS} syntax errors")]
    SyntaxErrors,
    #[error(
        "checking this against the schema nests deeper than the limit of {MAX_SCHEMA_DEPTH} types"
    )]
    SchemaDepth,
    #[error("checking this against the schema takes more than the limit of {} million steps", MAX_SCHEMA_STEPS / 1_000_000)]
    SchemaSteps,
    #[error("written as MOTLY, the schema is larger than the limit of {} MiB", MAX_SCHEMA_BYTES >> 20)]
    SchemaSize,
}

impl Limit {
    pub fn at(self, place: impl Into<Place>) -> Diagnostic {
        Diagnostic::new(place, self.to_string()).of_rule(&general::LIMIT_EXCEEDED)
    }
}
