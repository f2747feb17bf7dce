/** The register and the tape, one cell a row, so that a carry can be followed down a column. */

import { element, make } from "../dom";
import type { Work } from "../store/work";
import { counted } from "../wording";
import type { Snapshot } from "../workers/protocol";

const AT_REST: Snapshot = {
  steps: 0,
  place: undefined,
  word: undefined,
  pointer: 0,
  register: undefined,
  firstCell: 0,
  cells: new Uint32Array(16),
};

function row(name: string, value: number | undefined, before: number | undefined, width: number): HTMLElement {
  const bits = Array.from({ length: width }, (_, index) => {
    const bit = (of: number | undefined): number => ((of ?? 0) >>> (width - 1 - index)) & 1;
    const classes = `${bit(value) ? "set" : ""} ${bit(value) === bit(before) ? "" : "changed"}`;
    return make("span", classes, value === undefined ? "·" : bit(value).toString());
  });
  const character = value !== undefined && value > 32 && value < 127 ? `'${String.fromCharCode(value)}'` : "";
  return make(
    "tr",
    width > 8 ? "wide" : "",
    make("th", "", name),
    make("td", "bits", ...bits),
    make("td", "decimal", value?.toString() ?? "empty"),
    make("td", "character", character),
  );
}

export class MachinePanel {
  private readonly register = element("register", HTMLElement);
  private readonly scroller = element("tape-scroller", HTMLElement);
  private readonly progress = element("progress", HTMLElement);
  private last = AT_REST;
  private width = 8;

  reset({ language, cellBits }: Work): void {
    this.width = language === "bf" ? cellBits : 8;
    this.register.hidden = language === "bf" || language === "owo";
    this.last = AT_REST;
    this.show(AT_REST);
    this.scroller.scrollTop = 0;
    this.progress.textContent = "Step or Animate to watch it work.";
  }

  show(now: Snapshot): void {
    const { last, scroller } = this;
    this.register.replaceChildren(row("register", now.register, last.register, this.width));
    const rows = Array.from(now.cells, (value, index) => {
      const number = now.firstCell + index;
      const before = last.cells[number - last.firstCell] ?? value;
      return row(`${number === now.pointer ? "▸ " : ""}${number.toString()}`, value, before, this.width);
    });
    const current = rows[now.pointer - now.firstCell];
    current?.setAttribute("aria-current", "true");
    const scrolled = scroller.scrollTop;
    element("tape", HTMLElement).replaceChildren(...rows);
    if (current) {
      const { offsetTop, offsetHeight } = current;
      const unmoved = scrolled + (last.firstCell - now.firstCell) * offsetHeight;
      scroller.scrollTop = Math.min(offsetTop, Math.max(unmoved, offsetTop + offsetHeight - scroller.clientHeight));
    }
    this.progress.textContent = counted(now.steps, "step") + (now.word ? `, next: ${now.word}` : "");
    this.last = now;
  }
}
