// Everything that the page shows about a project, from the library's calls.

import { MotlyError, evaluate, format, highlight, why } from "motly-wasm";
import type { Explanation, Highlight, Language, Options } from "motly-wasm";
import { languageOf } from "./check/configuration.ts";
import { type Report, layersOf, lintProject } from "./check/lint.ts";
import { type Plan, type Unit, makePlan, optionsOf } from "./check/plan.ts";
import { otherLanguage } from "./check/recognise.ts";
import { CONFIGURATION_NAME, type File, type Project, areSameFiles, openFile } from "./project.ts";

const MAX_SHOWN_LENGTH = 200_000;

export interface Question extends Project {
  cursor: number;
}

export type Panel = { code: string; highlights: Highlight[] } | { explanation: Explanation } | { notice: string };

export interface Analysis extends Report {
  /** The rest is about the open file. */
  language?: Language;
  /** Another language that its text looks like. */
  likelyLanguage?: Language;
  highlights: Highlight[];
  /** The stacks of several layers that hold it, and the one that the panel is about. */
  stacks: string[];
  stack: string;
  panel: Panel;
}

// Most questions only move the cursor or open another file.
let last: { plan: Plan; report: Report } | undefined;

function checked(files: File[]): { plan: Plan; report: Report } {
  const isKnown = last?.plan.files.every(({ name }, index) => name === files[index]?.name) && areSameFiles(last.plan.files, files);
  if (!last || !isKnown) {
    const plan = makePlan(files);
    last = { plan, report: lintProject(plan) };
  }
  return last;
}

function code(text: string, options?: Options): Panel {
  if (text.length > MAX_SHOWN_LENGTH) {
    return { code: `${text.slice(0, MAX_SHOWN_LENGTH)}\n… (the rest is too long to show)`, highlights: [] };
  }
  return { code: text, highlights: options ? highlight(text, options) : [] };
}

function valuePanel(unit: Unit, options: Options): Panel {
  if (unit.language === "motly") {
    // A MOTLY text that breaks its schema still has a value to look at.
    return code(JSON.stringify(evaluate(layersOf(unit), { schema: "ADDITIONAL = accept" }), null, 2));
  }
  if (unit.language === "lacl" || unit.language === "moon") {
    return code(JSON.stringify(evaluate(unit.layers[0].text, options), null, 2));
  }
  return { notice: "Only MOTLY, LACL and Moon have a value." };
}

function whyPanel(unit: Unit, cursor: number, options: Options): Panel {
  if (unit.language !== "motly" && unit.language !== "malloy") {
    return { notice: "Only MOTLY keys and Malloy tags are explained." };
  }
  const explanation = why(unit.layers.length > 1 ? layersOf(unit) : unit.layers[0].text, cursor, options);
  return explanation ? { explanation } : { notice: `Put the cursor on a ${unit.language === "motly" ? "key" : "known tag"}.` };
}

function panelOf(question: Question, unit: Unit, options: Options): Panel {
  try {
    if (question.view === "value") {
      return valuePanel(unit, options);
    }
    if (question.view === "why") {
      return whyPanel(unit, question.cursor, options);
    }
    if (unit.language === "malloy") {
      return { notice: "motly does not format Malloy." };
    }
    return code(format(openFile(question).text, options), options);
  } catch (error) {
    if (!(error instanceof MotlyError)) {
      throw error;
    }
    const [{ path, start, message }] = error.findings;
    const file = path === question.open ? "" : ` of \`${unit.schemas.names.get(path) ?? path}\``;
    return { notice: `Fix line ${start.line}${file} first: ${message}` };
  }
}

export function analyse(question: Question): Analysis {
  const { plan, report } = checked(question.files);
  const file = openFile(question);
  const language = languageOf(plan.configuration, file.name);
  if (!language) {
    return { ...report, highlights: [], stacks: [], stack: "", panel: { notice: "This file's name stands for no language." } };
  }
  const holders = plan.units.filter(({ layers }) => layers.some(({ name }) => name === file.name));
  const alone: Unit = { name: "", layers: [file], language, schemas: { options: {}, names: new Map() } };
  const unit = holders.find(({ name }) => name === question.stack) ?? holders[0] ?? alone;
  const options = { ...optionsOf(plan, unit, file.name), path: file.name };
  const isBlocked = !plan.isConfigurationSound && file.name !== CONFIGURATION_NAME;
  const isLayered = holders.some(({ layers }) => layers.length > 1);
  const ownFindings = report.findings.filter(({ path }) => path === file.name);
  return {
    ...report,
    language,
    likelyLanguage: otherLanguage(file.text, language, ownFindings),
    highlights: highlight(file.text, options),
    stacks: isLayered && question.view !== "formatted" ? holders.map(({ name }) => name) : [],
    stack: unit.name,
    panel: isBlocked ? { notice: `Fix \`${CONFIGURATION_NAME}\` first.` } : panelOf(question, unit, options),
  };
}
