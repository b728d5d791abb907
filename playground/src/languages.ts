// The languages, and the file names that stand for them.

import type { Language } from "motly-wasm";

/** The first extension is the one that a file gets. Meld comes before Markdown, for `.meld.md`. */
export const LANGUAGES: Record<Language, { title: string; extensions: string[] }> = {
  motly: { title: "MOTLY", extensions: [".motly"] },
  malloy: { title: "Malloy", extensions: [".malloy", ".malloynb", ".malloysql"] },
  lacl: { title: "LACL", extensions: [".lacl"] },
  moon: { title: "Moon", extensions: [".moon"] },
  motion: { title: "Motion", extensions: [".motion"] },
  meld: { title: "Meld", extensions: [".meld", ".meld.md", ".mld"] },
  markdown: { title: "Markdown", extensions: [".md", ".markdown"] },
};

export const LANGUAGE_NAMES = Object.keys(LANGUAGES) as Language[];

export function languageByExtension(name: string): Language | undefined {
  return LANGUAGE_NAMES.find((language) => LANGUAGES[language].extensions.some((it) => name.endsWith(it)));
}

export function nameInLanguage(name: string, language: Language): string {
  return name.replace(/(\.meld)?\.[^./]+$/, "") + LANGUAGES[language].extensions[0];
}
