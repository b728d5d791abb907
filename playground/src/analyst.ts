// Keeps one question with the worker at a time, and drops each answer that typing has overtaken.

import type { Question } from "./analyse.ts";
import type { Reply } from "./worker.ts";

export function startAnalyst(show: (reply: Reply) => void): (question: Question) => void {
  const worker = new Worker("worker.js", { type: "module" });
  let isBusy = false;
  let waiting: Question | undefined;

  function ask(question: Question): void {
    waiting = isBusy ? question : undefined;
    if (!isBusy) {
      isBusy = true;
      worker.postMessage(question);
    }
  }

  worker.onmessage = ({ data }: MessageEvent<Reply>) => {
    isBusy = false;
    if (waiting) {
      ask(waiting);
    } else {
      show(data);
    }
  };
  worker.onerror = () => show({ failure: "The worker could not be started." });
  return ask;
}
