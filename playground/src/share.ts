// Hands the user a link to the project.

import { toFragment } from "./link.ts";
import { showNotice } from "./notice.ts";
import type { Project } from "./project.ts";

export async function share(project: Project): Promise<void> {
  const fragment = toFragment(project);
  if (fragment === undefined) {
    showNotice("These files are too large for a link. Shorten or remove one to share the rest.");
    return;
  }
  history.replaceState(null, "", fragment);
  try {
    await navigator.clipboard.writeText(location.href);
    showNotice("The link is copied. Whoever gets it can read all of these files.");
  } catch {
    showNotice("The browser did not let the page copy the link. Copy it from the address bar.");
  }
}
