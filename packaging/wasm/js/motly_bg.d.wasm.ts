// What importing the module with the type `bytes` gives.

declare const bytes: Uint8Array;
export default bytes;
