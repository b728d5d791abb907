// Each rule's explanation, from the reference that is generated from the rules.

import reference from "../../docs/rules.md";
import { byId, element, prose } from "./dom.ts";

type Block = { code: string } | { paragraph: string };

const dialog = byId<HTMLDialogElement>("rule-dialog");
const menu = byId<HTMLSelectElement>("rule");

// An example's fence can be indented, and its lines can look like headings.
const BLOCK = /^( *)(`{3,}).*\n([^]*?)^\1\2$|^(?:.+\n?)+/gm;

function readRules(): Map<string, Block[]> {
  const rules = new Map<string, Block[]>();
  let blocks: Block[] = [];
  for (const [whole, indent, fence, code] of reference.matchAll(BLOCK)) {
    if (fence) {
      blocks.push({ code: code.replace(new RegExp(`^${indent}`, "gm"), "") });
    } else if (whole.startsWith("## ")) {
      blocks = [];
      rules.set(whole.slice("## ".length).trim(), blocks);
    } else {
      blocks.push({ paragraph: whole.trim().replaceAll("\n", " ") });
    }
  }
  return rules;
}

const rules = readRules();

function showChosenRule(): void {
  const blocks = rules.get(menu.value) ?? [];
  const parts = blocks.map((it) => ("code" in it ? element("pre", "", it.code) : element("p", "", ...prose(it.paragraph))));
  byId("rule-text").replaceChildren(...parts);
  byId("rule-text").scrollTop = 0;
}

export function explainRule(rule: string = menu.value): void {
  menu.value = rule;
  dialog.showModal();
  showChosenRule();
}

export function listenToRuleDialog(): void {
  menu.append(...[...rules.keys()].map((rule) => new Option(rule)));
  menu.addEventListener("change", showChosenRule);
  byId("rules").addEventListener("click", () => explainRule());
  byId("rule-close").addEventListener("click", () => dialog.close());
}
