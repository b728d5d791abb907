/* global expect, test */

const { MotlyError, evaluate, format } = require("motly-wasm");

test("the library works inside Jest's sandbox", () => {
  // This object comes from outside the sandbox.
  const layer = structuredClone({ path: "top.motly", text: "since = @2024-01-15" });
  const data = evaluate(["port = 80", layer], { dates: true, env: process.env });
  expect(data).toStrictEqual({ port: 80, since: new Date("2024-01-15") });
  expect(() => format("a = [")).toThrow(MotlyError);
  expect(() => evaluate([])).toThrow(TypeError);
});
