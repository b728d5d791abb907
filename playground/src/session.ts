// The project, and the user's files that were replaced or removed.

import { isUntouchedExample } from "./examples.ts";
import { freeName } from "./paths.ts";
import { type File, type Project, areSameFiles, openFile, withFile, withoutOpenFile } from "./project.ts";

/** A whole project, or one file with the place of its tab. */
export type SetAside = { project: Project } | { file: File; index: number };

export interface Session {
  project: Project;
  /** The latest first. */
  setAside: SetAside[];
}

function isUsersWork({ files }: Project): boolean {
  return files.some(({ text }) => text !== "") && !isUntouchedExample(files);
}

export function replaceProject({ project, setAside }: Session, next: Project): Session {
  if (!isUsersWork(project) || areSameFiles(project.files, next.files)) {
    return { project: next, setAside };
  }
  const others = setAside.filter((it) => !("project" in it && areSameFiles(it.project.files, project.files)));
  return { project: next, setAside: [{ project }, ...others] };
}

export function removeOpenFile({ project, setAside }: Session): Session {
  const file = openFile(project);
  const removed = file.text === "" ? [] : [{ file, index: project.files.indexOf(file) }];
  return { project: withoutOpenFile(project), setAside: [...removed, ...setAside] };
}

export function restore(session: Session, entry: SetAside): Session {
  const setAside = session.setAside.filter((it) => it !== entry);
  if ("project" in entry) {
    return replaceProject({ ...session, setAside }, entry.project);
  }
  // An empty file stands in for the last one that was removed.
  const isStandIn = session.project.files.length === 1 && session.project.files[0].text === "";
  const files = isStandIn ? [] : session.project.files;
  const file = { ...entry.file, name: freeName(entry.file.name, files) };
  return { project: withFile({ ...session.project, files }, file, entry.index), setAside };
}
