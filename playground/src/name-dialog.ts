// Asks for a file's name.

import { byId, prose } from "./dom.ts";
import { nameMistake } from "./paths.ts";
import type { File } from "./project.ts";

const dialog = byId<HTMLDialogElement>("name-dialog");
const field = byId<HTMLInputElement>("name");

export function askForName(title: string, suggestion: string, others: File[], accept: (name: string) => void): void {
  byId("name-title").textContent = title;
  byId("name-mistake").replaceChildren();
  field.value = suggestion;
  byId("name-form").onsubmit = (event) => {
    event.preventDefault();
    const name = field.value.trim();
    const mistake = nameMistake(name, others);
    if (mistake) {
      byId("name-mistake").replaceChildren(...prose(mistake));
      return;
    }
    dialog.close();
    accept(name);
  };
  byId("name-cancel").onclick = () => dialog.close();
  dialog.showModal();
  field.setSelectionRange(0, suggestion.lastIndexOf("."));
}
