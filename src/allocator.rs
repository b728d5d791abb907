//! Parsing is mostly small allocations, so the command and tree-sitter both use mimalloc.

use std::ffi::{c_int, c_void};
use std::io::Write;

use libmimalloc_sys::{mi_calloc, mi_free, mi_malloc, mi_realloc, mi_register_error};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const OUT_OF_MEMORY: &str = "error[limit-exceeded]: motly has run out of memory; \
    allow it more (see `ulimit -v`), or split the largest file\n";
/// The exit code for work that could not be done.
const FAILURE: c_int = 2;

/// Must run first in `main`.
#[expect(unsafe_code, reason = "tree-sitter's allocator is set through its C interface")]
pub fn set_up() {
    let allocator = tree_sitter::Allocator {
        malloc: mi_malloc,
        calloc: mi_calloc,
        realloc: mi_realloc,
        free: mi_free,
    };
    // SAFETY: no other thread runs yet, and tree-sitter holds no memory from the old allocator.
    unsafe {
        mi_register_error(Some(exit_if_out_of_memory), std::ptr::null_mut());
        tree_sitter::set_allocator(Some(allocator));
    }
}

/// mimalloc calls this before it returns a null pointer, which tree-sitter would write through.
extern "C" fn exit_if_out_of_memory(error: c_int, _: *mut c_void) {
    if error == libc::ENOMEM {
        let _ = std::io::stderr().write_all(OUT_OF_MEMORY.as_bytes());
        std::process::exit(FAILURE);
    }
}
