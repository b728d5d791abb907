// Everything that the page shows about a state, from the library's calls.

import { MotlyError, evaluate, format, highlight, lint, why } from "motly-wasm";
import type { Explanation, Finding, Highlight, Options } from "motly-wasm";
import { SCHEMA_PATH, type State, TEXT_PATH, takesSchema } from "./state.ts";

const MAX_SHOWN_LENGTH = 200_000;

export interface Question extends State {
  cursor: number;
}

export type Panel = { code: string; highlights: Highlight[] } | { explanation: Explanation } | { notice: string };

export interface Analysis {
  findings: Finding[];
  highlights: Highlight[];
  schemaHighlights: Highlight[];
  panel: Panel;
}

function optionsOf({ language, target, schema }: State): Options {
  const options = { language, target, path: TEXT_PATH };
  if (schema.trim() === "" || !takesSchema(language)) {
    return options;
  }
  // A Malloy text's schema is that of the project's own tags.
  return language === "malloy"
    ? { ...options, schemas: { [SCHEMA_PATH]: schema }, malloy: { tags: SCHEMA_PATH } }
    : { ...options, schema };
}

function code(text: string, options?: Options): Panel {
  if (text.length > MAX_SHOWN_LENGTH) {
    return { code: `${text.slice(0, MAX_SHOWN_LENGTH)}\n… (the rest is too long to show)`, highlights: [] };
  }
  return { code: text, highlights: options ? highlight(text, options) : [] };
}

function panelOf({ tab, language, text, cursor }: Question, options: Options): Panel {
  if (tab === "formatted") {
    return language === "malloy" ? { notice: "motly does not format Malloy." } : code(format(text, options), options);
  }
  if (tab === "value") {
    // A MOTLY text that breaks its schema still has a value to look at.
    const valueOptions = language === "motly" ? { path: TEXT_PATH, schema: "ADDITIONAL = accept" } : options;
    return ["motly", "lacl", "moon"].includes(language)
      ? code(JSON.stringify(evaluate(text, valueOptions), null, 2))
      : { notice: "Only MOTLY, LACL and Moon have a value." };
  }
  if (language !== "motly" && language !== "malloy") {
    return { notice: "Only MOTLY keys and Malloy tags are explained." };
  }
  const explanation = why(text, cursor, options);
  return explanation ? { explanation } : { notice: `Put the cursor on a ${language === "motly" ? "key" : "known tag"}.` };
}

function panelOrRefusal(question: Question, options: Options): Panel {
  try {
    return panelOf(question, options);
  } catch (error) {
    if (!(error instanceof MotlyError)) {
      throw error;
    }
    const [{ start, message }] = error.findings;
    return { notice: `Mend line ${start.line} first: ${message}` };
  }
}

export function analyse(question: Question): Analysis {
  const options = optionsOf(question);
  return {
    findings: lint(question.text, options),
    highlights: highlight(question.text, options),
    schemaHighlights: highlight(question.schema, { language: question.language === "lacl" ? "lacl" : "motly" }),
    panel: panelOrRefusal(question, options),
  };
}
