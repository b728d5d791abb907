// File names, which are paths from the project's folder.

import { type File, fileNamed } from "./project.ts";

const MAX_NAME_LENGTH = 200;

/** Why a file cannot have this name beside the others, if it cannot. */
export function nameMistake(name: string, others: File[]): string | undefined {
  if (name.length > MAX_NAME_LENGTH) {
    return `A name can have at most ${MAX_NAME_LENGTH} characters.`;
  }
  if (!/\.[^./]+$/.test(name)) {
    return "A name needs an extension, such as `.motly`.";
  }
  if (/[\\\p{Cc}]/u.test(name) || name.split("/").some((part) => ["", ".", ".."].includes(part))) {
    return "Write a name such as `base.motly`, or a path such as `tenants/acme.motly`.";
  }
  if (fileNamed(others, name)) {
    return "Another file has this name.";
  }
  return undefined;
}

/** The name itself, or else the name with a number that no other file has. */
export function freeName(name: string, others: File[]): string {
  let free = name;
  for (let number = 2; fileNamed(others, free); number++) {
    free = name.replace(/\.[^/]*$/, (extensions) => `-${number}${extensions}`);
  }
  return free;
}

export function folderOf(name: string): string {
  return name.slice(0, name.lastIndexOf("/") + 1);
}

/** The name that a path leads to from a folder. One that leaves the project is no file's name. */
export function resolve(path: string, folder = ""): string {
  if (path.startsWith("/") || path.includes(":")) {
    return path;
  }
  const parts: string[] = [];
  for (const part of (folder + path).split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") {
      parts.pop();
    } else if (part !== "." && part !== "") {
      parts.push(part);
    }
  }
  return parts.join("/");
}
