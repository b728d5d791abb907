import { type Change, type Data, type EvaluateOptions, type Finding, type TreeNode, diff, evaluate, lint } from "motly-wasm";

interface Config {
  port: number;
  since?: Date;
}

const layers = ["port = 80", "port = 443"];
const config = evaluate<Config>(layers);
const cast = evaluate(layers) as Config;
const dated = evaluate<Config>("port = 1  since = @2024-01-15", { dates: true });
const tree: TreeNode<Date> = evaluate(layers, { shape: "tree", dates: true });
const findings: Finding[] = lint(["a = 1", "b = true"], { target: "0.9" });
const changes: Change[] = diff(layers[0], layers, { paths: ["port"] });

const options: EvaluateOptions = { env: {} };
const plain = evaluate(layers, options);
const returned: ReturnType<typeof evaluate> = plain;
export const data: Data = returned;

// @ts-expect-error Without a type, the data is not `any`.
export const untyped = plain.port;
// @ts-expect-error The type has no such key.
export const misspelt = config.prot;

console.log(config.port, cast.port, dated.since?.getUTCFullYear(), tree.properties?.port.eq, findings[0].rule, changes[0].new);
