// Unless it is given a target, esbuild unpacks embedded bytes with `Uint8Array.fromBase64`, which
// came with Node 25. Importing this supplies that function, until `removeDecoder` is called.

const isMissing = !("fromBase64" in Uint8Array);

if (isMissing) {
  Object.assign(Uint8Array, { fromBase64: (/** @type {string} */ text) => Buffer.from(text, "base64") });
}

export function removeDecoder() {
  if (isMissing) {
    Reflect.deleteProperty(Uint8Array, "fromBase64");
  }
}
