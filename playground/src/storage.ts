// Keeps the session through a reload. The address cannot: it lags behind the typing, and its length is limited.

import { toFragment } from "./link.ts";
import type { Session } from "./session.ts";

const KEY = "motly-playground-2";
// Browsers refuse to rewrite the address more than a few times a second.
const DELAY_MS = 350;

export interface Saved {
  session: Session;
  /** Whether the address is one that this session left, and not a link that was opened since. */
  isCurrent: boolean;
}

export function readSaved(): Saved | undefined {
  try {
    const { session, fragment } = JSON.parse(sessionStorage.getItem(KEY) ?? "");
    const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    return { session, isCurrent: navigation?.type === "reload" || fragment === location.hash };
  } catch {
    // Nothing is saved, or the browser allows no storage.
    return undefined;
  }
}

/** Whether it was saved. */
function save(session: Session): boolean {
  try {
    // If the new one does not fit, an older one must not come back in its place.
    sessionStorage.removeItem(KEY);
    sessionStorage.setItem(KEY, JSON.stringify({ session, fragment: location.hash }));
    return true;
  } catch {
    return false;
  }
}

/** Gives the function to call after each change. `report` hears whether a reload would lose text. */
export function startSaving(current: () => Session, report: (isKept: boolean) => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;

  function keep(): boolean {
    const { project, setAside } = current();
    return save(current()) || (setAside.length === 0 && toFragment(project) === location.hash);
  }

  function writeAddressAndKeep(): void {
    history.replaceState(null, "", toFragment(current().project) ?? location.pathname + location.search);
    report(keep());
  }

  addEventListener("beforeunload", (event) => {
    if (!keep()) {
      event.preventDefault();
    }
  });
  // A phone may discard a hidden page without unloading it.
  document.addEventListener("visibilitychange", keep);
  return () => {
    clearTimeout(timer);
    timer = setTimeout(writeAddressAndKeep, DELAY_MS);
  };
}
