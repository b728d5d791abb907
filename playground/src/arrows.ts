// Moves through a row or a column of buttons with the arrow keys.

export function listenToArrows(list: HTMLElement, direction: "row" | "column", moveTo: (button: HTMLElement) => void): void {
  const [back, forward] = direction === "row" ? ["ArrowLeft", "ArrowRight"] : ["ArrowUp", "ArrowDown"];
  list.addEventListener("keydown", (event) => {
    const buttons = [...list.querySelectorAll("button")];
    const index = buttons.findIndex((button) => button === event.target);
    const moves: Record<string, number | undefined> = { [back]: index - 1, [forward]: index + 1, Home: 0, End: -1 };
    const next = moves[event.key];
    // With Alt or Command, an arrow key is the browser's Back or Forward.
    if (next !== undefined && !event.altKey && !event.metaKey) {
      event.preventDefault();
      moveTo(buttons[(next + buttons.length) % buttons.length]);
    }
  });
}
