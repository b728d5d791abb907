//! Tree-sitter's queries, through its C functions.
//!
//! The crate's own `Query` links a regular expression engine for `#match?`. None of our queries
//! has that predicate, and the engine would be a quarter of the package.

#![allow(unsafe_code, reason = "the boundary to tree-sitter's C functions")]

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::ptr::NonNull;

use motly::js::Capture;
use tree_sitter::{Language, Node, Tree, ffi};

/// Matching is slow in a tree that is deeper than any real text.
const MAX_DEPTH: u32 = 1024;

/// It is never freed, so its strings are static.
pub struct Query {
    raw: NonNull<ffi::TSQuery>,
    /// For each pattern with `#any-of?`, the texts that its captures may have.
    allowed_texts: Vec<Option<Vec<&'static str>>>,
}

type StringGetter = unsafe extern "C" fn(*const ffi::TSQuery, u32, *mut u32) -> *const c_char;

/// # Safety
///
/// Unless `length` is 0, `start` must point to that many items, which outlive the slice.
unsafe fn slice<'a, T>(start: *const T, length: usize) -> &'a [T] {
    // SAFETY: the caller's promise. An empty list's pointer can be null.
    if length == 0 { &[] } else { unsafe { std::slice::from_raw_parts(start, length) } }
}

impl Query {
    /// `None` if it is not valid, or has any predicate but one `#any-of?` on a pattern.
    pub fn new(grammar: Language, source: &str) -> Option<Self> {
        let (length, mut offset, mut error) = (source.len().try_into().ok()?, 0, 0);
        // SAFETY: the source has this length, and the grammar is static.
        let raw = NonNull::new(unsafe {
            ffi::ts_query_new(
                grammar.into_raw(),
                source.as_ptr().cast(),
                length,
                &mut offset,
                &mut error,
            )
        })?;
        let mut query = Self { raw, allowed_texts: Vec::new() };
        // SAFETY: the query is valid.
        for pattern in 0..unsafe { ffi::ts_query_pattern_count(raw.as_ptr()) } {
            query.allowed_texts.push(match query.predicate_words(pattern).split_first() {
                None => None,
                Some((&"any-of?", texts)) if !texts.iter().any(|it| it.ends_with('?')) => {
                    Some(texts.to_vec())
                }
                Some(_) => return None,
            });
        }
        Some(query)
    }

    fn string(&self, getter: StringGetter, id: u32) -> &'static str {
        let mut length = 0;
        // SAFETY: each id comes from this query, whose strings are never freed.
        let bytes = unsafe {
            let start = getter(self.raw.as_ptr(), id, &mut length);
            slice(start.cast::<u8>(), length as usize)
        };
        std::str::from_utf8(bytes).unwrap_or_default()
    }

    /// The names and string arguments of the pattern's predicates.
    fn predicate_words(&self, pattern: u32) -> Vec<&'static str> {
        let mut count = 0;
        // SAFETY: the pattern is one of this query's, and so are the steps.
        let steps = unsafe {
            let start =
                ffi::ts_query_predicates_for_pattern(self.raw.as_ptr(), pattern, &mut count);
            slice(start, count as usize)
        };
        let words = steps.iter().filter(|step| step.type_ == ffi::TSQueryPredicateStepTypeString);
        words.map(|step| self.string(ffi::ts_query_string_value_for_id, step.value_id)).collect()
    }

    /// `tree` is that of `text`, in the query's grammar. Later patterns win, so they come first.
    pub fn captures(&self, tree: &Tree, text: &str) -> Vec<Capture> {
        let mut by_pattern: Vec<Vec<Capture>> = vec![Vec::new(); self.allowed_texts.len()];
        let mut found = MaybeUninit::<ffi::TSQueryMatch>::uninit();
        // SAFETY: the tree outlives the cursor. A match is read only after the cursor has filled
        // it in, and before the cursor moves on.
        unsafe {
            let cursor = ffi::ts_query_cursor_new();
            ffi::ts_query_cursor_set_max_start_depth(cursor, MAX_DEPTH);
            ffi::ts_query_cursor_exec(cursor, self.raw.as_ptr(), tree.root_node().into_raw());
            while ffi::ts_query_cursor_next_match(cursor, found.as_mut_ptr()) {
                let found = found.assume_init_ref();
                let pattern = usize::from(found.pattern_index);
                let allowed = self.allowed_texts[pattern].as_ref();
                for capture in slice(found.captures, found.capture_count.into()) {
                    let range = Node::from_raw(capture.node).byte_range();
                    let own = text.get(range.clone()).unwrap_or_default();
                    if allowed.is_none_or(|texts| texts.contains(&own)) {
                        by_pattern[pattern].push((
                            range,
                            self.string(ffi::ts_query_capture_name_for_id, capture.index),
                        ));
                    }
                }
            }
            ffi::ts_query_cursor_delete(cursor);
        }
        by_pattern.into_iter().rev().flatten().collect()
    }
}
