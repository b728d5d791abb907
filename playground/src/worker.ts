// Answers each question off the main thread.

import { init } from "motly-wasm";
import { type Analysis, type Question, analyse } from "./analyse.ts";

export type Reply = Analysis | { failure: string };

const ready = init();

self.onmessage = async ({ data }: MessageEvent<Question>) => {
  const reply: Reply = await ready.then(() => analyse(data)).catch((error) => ({ failure: String(error) }));
  self.postMessage(reply);
};
