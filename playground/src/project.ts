// The user's files, and which of them is on show.

export const CONFIGURATION_NAME = "motly-config.motly";

export const VIEWS = ["value", "formatted", "why"] as const;
export type View = (typeof VIEWS)[number];

export interface File {
  name: string;
  text: string;
}

export interface Project {
  /** Never empty, and no two have the same name. */
  files: File[];
  /** The name of the file in the editor. */
  open: string;
  view: View;
  /** The stack to show the value of, if the open file is in it. */
  stack: string;
}

export const EMPTY_FILE: File = { name: "text.motly", text: "" };

export function projectOf(files: File[], view: View = "value"): Project {
  return { files, open: files[0].name, view, stack: "" };
}

export function fileNamed(files: File[], name: string | undefined): File | undefined {
  return files.find((file) => file.name === name);
}

export function openFile({ files, open }: Project): File {
  return fileNamed(files, open) ?? files[0];
}

export function areSameFiles(some: File[], others: File[]): boolean {
  return some.length === others.length && some.every(({ name, text }) => fileNamed(others, name)?.text === text);
}

export function withFile(project: Project, file: File, index = project.files.length): Project {
  return { ...project, files: project.files.toSpliced(index, 0, file), open: file.name };
}

export function withOpenFileChanged(project: Project, change: Partial<File>): Project {
  const changed = { ...openFile(project), ...change };
  const files = project.files.map((file) => (file.name === project.open ? changed : file));
  return { ...project, files, open: changed.name };
}

export function withoutOpenFile(project: Project): Project {
  const index = project.files.indexOf(openFile(project));
  const files = project.files.length > 1 ? project.files.toSpliced(index, 1) : [EMPTY_FILE];
  return { ...project, files, open: files[Math.min(index, files.length - 1)].name };
}
