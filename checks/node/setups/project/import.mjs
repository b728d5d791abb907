import { diff, evaluate, init } from "motly-wasm";

const data = evaluate(["port = 80", { path: "top.motly", text: "port = 443" }]);
init().then(() => console.log(data.port, diff("a = 1", "a = 2")[0].kind));
