// What the page shows, and how the address holds it.

import type { Language } from "motly-wasm";

export const LANGUAGES: Record<Language, string> = {
  motly: "MOTLY",
  malloy: "Malloy",
  markdown: "Markdown",
  lacl: "LACL",
  moon: "Moon",
  motion: "Motion",
  meld: "Meld",
};

/** What findings call the two texts. */
export const TEXT_PATH = "text";
export const SCHEMA_PATH = "schema";

export const TABS = ["value", "formatted", "why"] as const;
export type Tab = (typeof TABS)[number];

export interface State {
  language: Language;
  target: "spec" | "0.9";
  tab: Tab;
  text: string;
  schema: string;
}

export const BLANK: State = { language: "motly", target: "spec", tab: "value", text: "", schema: "" };

export function takesSchema(language: Language): boolean {
  return ["motly", "malloy", "lacl"].includes(language);
}

/** Not compressed, so that a link can be read, and written by hand. */
export function toFragment(state: State): string {
  const changed = Object.entries(state).filter(([key, value]) => key === "text" || value !== BLANK[key as keyof State]);
  return `#${new URLSearchParams(changed)}`;
}

/** Whatever is missing or unknown gets its default. Without a text there is no state. */
export function fromFragment(fragment: string): State | undefined {
  const fields = new URLSearchParams(fragment.slice(1));
  const text = fields.get("text");
  if (text === null) {
    return undefined;
  }
  const oneOf = <T extends string>(name: string, choices: readonly T[]) =>
    choices.find((choice) => choice === fields.get(name)) ?? choices[0];
  return {
    language: oneOf("language", Object.keys(LANGUAGES) as Language[]),
    target: oneOf("target", ["spec", "0.9"]),
    tab: oneOf("tab", TABS),
    text,
    schema: fields.get("schema") ?? "",
  };
}
