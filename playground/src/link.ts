// How the address's fragment holds a project.

import { fromVersion1 } from "./link-version-1.ts";
import { freeName, nameMistake } from "./paths.ts";
import { EMPTY_FILE, type File, type Project, VIEWS, fileNamed } from "./project.ts";

const VERSION = "2";
// Browsers drop an address that is much longer.
const MAX_LENGTH = 1_000_000;

/** What could be read of a link, and what was wrong with it. */
export interface Reading {
  project?: Project;
  mistake?: string;
}

/** Not compressed, so that a link can be read, and written by hand. A project that is too large has none. */
export function toFragment({ files, open, view, stack }: Project): string | undefined {
  const fields = new URLSearchParams({ v: VERSION });
  if (open !== files[0].name) {
    fields.append("open", open);
  }
  if (view !== VIEWS[0]) {
    fields.append("tab", view);
  }
  if (stack !== "") {
    fields.append("stack", stack);
  }
  for (const { name, text } of files) {
    fields.append("file", name);
    fields.append("text", text);
  }
  const fragment = `#${fields}&end`;
  return fragment.length <= MAX_LENGTH ? fragment : undefined;
}

function fromVersion2(fields: URLSearchParams): Reading {
  const [names, texts] = [fields.getAll("file"), fields.getAll("text")];
  const files: File[] = [];
  for (let index = 0; index < Math.max(names.length, texts.length); index++) {
    const given = names[index] ?? "";
    const name = nameMistake(given, []) ? EMPTY_FILE.name : given;
    files.push({ name: freeName(name, files), text: texts[index] ?? "" });
  }
  if (files.length === 0) {
    return { mistake: "This link is damaged: it holds no file." };
  }
  const project: Project = {
    files,
    open: (fileNamed(files, fields.get("open") ?? "") ?? files[0]).name,
    view: VIEWS.find((view) => view === fields.get("tab")) ?? VIEWS[0],
    stack: fields.get("stack") ?? "",
  };
  if (!fields.has("end")) {
    return { project, mistake: "This link is cut short, so some text or files may be missing." };
  }
  if (names.length !== texts.length) {
    return { project, mistake: "This link is damaged: its names and texts do not pair up." };
  }
  if (files.some(({ name }, index) => name !== names[index])) {
    return { project, mistake: "This link has a file name that cannot be used, so that file was renamed." };
  }
  return { project };
}

export function fromFragment(fragment: string): Reading {
  const fields = new URLSearchParams(fragment.slice(1));
  if (fields.size === 0) {
    return {};
  }
  if (fields.get("v") === VERSION) {
    return fromVersion2(fields);
  }
  if (fields.has("v")) {
    return { mistake: "This link is damaged, or was made by a newer playground, so it was not opened." };
  }
  if (!fields.has("text")) {
    return { mistake: "This link is damaged: it holds no text." };
  }
  return { project: fromVersion1(fields) };
}
