// The build writes calls.cjs from calls.js.

export { MotlyError, diff, evaluate, fix, format, highlight, lint, why } from "./index.js";
export function start(read: () => Uint8Array): void;
