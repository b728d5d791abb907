// The checks that the page could not make.

import { nameMistake } from "../paths.ts";

export interface Skip {
  message: string;
  /** The name of a file that would let the check run. */
  missing?: string;
}

/** A skip for want of the file with this name. */
export function lacking(name: string, consequence: string): Skip {
  if (name.includes("://")) {
    return { message: `${consequence}: the playground does not fetch \`${name}\`.` };
  }
  const message = `${consequence}: there is no file \`${name}\`.`;
  return nameMistake(name, []) ? { message } : { message, missing: name };
}
