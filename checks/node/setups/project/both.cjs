const assert = require("node:assert/strict");

const before = Object.getOwnPropertyNames(Uint8Array);
const required = require("motly-wasm");
import("motly-wasm").then((imported) => {
  assert.deepEqual(Object.keys(required).sort(), Object.keys(imported).sort());
  assert.throws(() => required.format("a = ["), imported.MotlyError);
  assert.throws(() => imported.format("a = ["), required.MotlyError);
  assert.deepEqual(Object.getOwnPropertyNames(Uint8Array), before);
  console.log("shared");
});
