// What the scripts here use of the glue that wasm-bindgen generates.

export function answer(request: string): string;
export function memory_pages(): number;
export function __wbg_reset_state(): void;
export function initSync(options: { module: Uint8Array }): unknown;
export default function load(options: { module_or_path: unknown }): Promise<unknown>;
