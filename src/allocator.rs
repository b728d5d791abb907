//! Parsing is mostly small allocations, so the command and tree-sitter both use mimalloc.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Must run first in `main`.
#[expect(unsafe_code, reason = "tree-sitter's allocator is set through its C interface")]
pub fn share_with_tree_sitter() {
    use libmimalloc_sys::{mi_calloc, mi_free, mi_malloc, mi_realloc};
    let allocator = tree_sitter::Allocator {
        malloc: mi_malloc,
        calloc: mi_calloc,
        realloc: mi_realloc,
        free: mi_free,
    };
    // SAFETY: no other thread runs yet, and tree-sitter holds no memory from the old allocator.
    unsafe { tree_sitter::set_allocator(Some(allocator)) };
}
