//! The WebAssembly module of the `motly-wasm` package. The scripts in `js` are its only callers.

mod highlight;
mod query;

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
pub fn answer(request: &str) -> String {
    motly::js::answer(request, highlight::captures)
}

#[cfg(target_arch = "wasm32")]
#[wasm_bindgen]
pub fn memory_pages() -> usize {
    std::arch::wasm32::memory_size(0)
}
