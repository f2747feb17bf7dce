/** Keys that go down and up, by their numbers in the host's protocol. */

import { element } from "../dom";

const FIRST_SPECIAL = 0x110000;
const SPECIAL = ["ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight", "Home", "End", "PageUp", "PageDown", "Insert", "Delete", "Shift", "Control", "Alt"];
const BEFORE_F1 = 0x110100;
const CONTROLS: Record<string, number> = { Tab: 9, Enter: 13, Escape: 27, Backspace: 127 };

/** `code` names the key's place, which tells a digit from its shifted sign. */
function numberOf(key: string, code = ""): number | undefined {
  if (SPECIAL.includes(key)) return FIRST_SPECIAL + SPECIAL.indexOf(key);
  if (/^F\d+$/.test(key)) return BEFORE_F1 + Number(key.slice(1));
  const character = /^Digit(\d)$/.exec(code)?.[1] ?? key.toLowerCase();
  return CONTROLS[key] ?? ([...character].length === 1 ? character.codePointAt(0) : undefined);
}

export class Keys {
  private readonly pad = element("pad", HTMLElement);
  /** By their places, since a key's character may change while it is held. */
  private readonly held = new Map<string, number>();

  constructor(private readonly send: (key: number, isDown: boolean) => void) {
    const screen = element("screen", HTMLElement);
    for (const kind of ["keydown", "keyup"] as const) screen.addEventListener(kind, (event) => this.take(event), { capture: true });
    screen.addEventListener("focusout", () => [...this.held.keys()].forEach((place) => this.release(place)));
    for (const button of this.pad.querySelectorAll("button")) {
      button.addEventListener("pointerdown", (event) => {
        event.preventDefault();
        this.press(button.value, numberOf(button.value));
      });
      for (const kind of ["pointerup", "pointerleave", "pointercancel"]) button.addEventListener(kind, () => this.release(button.value));
    }
    // In a game, Ctrl and W are soon down together.
    addEventListener("beforeunload", (event) => this.held.size > 0 && event.preventDefault());
  }

  get areWanted(): boolean {
    return !this.pad.hidden;
  }

  want(isWanted: boolean): void {
    this.pad.hidden = !isWanted;
    this.held.clear();
  }

  /** Shift and Tab still leave the terminal. */
  private take(event: KeyboardEvent): void {
    if (!this.areWanted || event.metaKey || (event.key === "Tab" && event.shiftKey)) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "keyup") this.release(event.code);
    else this.press(event.code, numberOf(event.key, event.code));
  }

  private press(place: string, key: number | undefined): void {
    if (key === undefined || this.held.has(place)) return;
    this.held.set(place, key);
    this.send(key, true);
  }

  private release(place: string): void {
    const key = this.held.get(place);
    this.held.delete(place);
    if (key !== undefined) this.send(key, false);
  }
}
