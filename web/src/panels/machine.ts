/** The register and the tape, one cell a row, so that a carry can be followed down a column. */

import { button, element, make } from "../dom";
import type { Work } from "../store/work";
import { counted } from "../wording";
import type { Client } from "../workers/client";
import type { Snapshot } from "../workers/protocol";
import { drawHeap } from "./heap";
import { WatchPanel } from "./watch";

const CELLS_EACH_SIDE = 40;
const MOST_CHOSEN = 200;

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
  private readonly wanted = element("cell", HTMLInputElement);
  private readonly watch = new WatchPanel();
  private readonly heap = element("heap", HTMLElement);
  private readonly heapButton = button("show-heap", () => this.toggleHeap(this.heap.hidden === true));
  private client: Client | undefined;
  private now: Snapshot | undefined;
  /** The cells of the variable that is chosen, and the values that were last shown. */
  private chosen: number[] | undefined;
  private shown = new Map<number, number>();
  private width = 8;

  constructor() {
    this.wanted.addEventListener("input", () => void this.showTape());
    this.watch.onChoose = (cells) => {
      if (cells === this.chosen) return;
      this.chosen = cells?.slice(0, MOST_CHOSEN);
      void this.showTape();
    };
  }

  /** Only stepping has a tape to show. */
  reset({ language, cellBits }: Work): void {
    this.width = language === "bf" ? cellBits : 8;
    this.register.hidden = language === "bf" || language === "owo";
    [this.now, this.chosen, this.shown] = [undefined, undefined, new Map<number, number>()];
    this.watch.reset();
    this.heap.replaceChildren();
    this.heapButton.hidden = language !== "c";
    if (language !== "c") this.toggleHeap(false);
    this.register.replaceChildren();
    element("tape", HTMLElement).replaceChildren();
    this.progress.textContent = "Step or Animate to see the tape.";
  }

  /** What is shown stays, but cannot be asked for more. */
  detach(): void {
    this.client = undefined;
    document.body.classList.remove("stepping");
  }

  async show(client: Client, now: Snapshot): Promise<void> {
    this.register.replaceChildren(row("register", now.register, this.now?.register, this.width));
    [this.client, this.now] = [client, now];
    document.body.classList.add("stepping");
    await Promise.all([this.watch.show(client, now.depth), this.showHeap()]);
    if (!this.chosen || now.depth === 0) await this.showTape();
    const time = now.passes > 0 ? `${counted(now.passes, "operation")} and ${counted(now.commands, "step")}` : counted(now.commands, "step");
    this.progress.textContent = time + (now.word ? `, next: ${now.word}` : "");
  }

  private toggleHeap(isShown: boolean): void {
    [this.heap.hidden, element("machine", HTMLElement).hidden, this.heapButton.ariaPressed] = [!isShown, isShown, String(isShown)];
    void this.showHeap();
  }

  private async showHeap(): Promise<void> {
    const { client, now, heap } = this;
    heap.inert = now?.depth === 0;
    if (client && now?.depth && !heap.hidden) drawHeap(await client.call("heap"));
  }

  private async showTape(): Promise<void> {
    const { client, now, chosen, scroller } = this;
    if (!client || !now) return;
    const wanted = Math.max(-2e9, Math.min(2e9, Math.trunc(this.wanted.valueAsNumber)));
    const middle = chosen?.[0] ?? (Number.isNaN(wanted) ? now.pointer : wanted);
    // The window moves by leaps, so that cells keep their rows.
    const first = (Math.round(middle / CELLS_EACH_SIDE) - 1) * CELLS_EACH_SIDE;
    const numbers = chosen ?? Array.from({ length: 2 * CELLS_EACH_SIDE }, (_, index) => first + index);
    const values = await client.call("cells", numbers);
    const rows = numbers.map((number, index) => {
      const made = row(`${number === now.pointer ? "▸ " : ""}${number.toString()}`, values[index], this.shown.get(number) ?? values[index], this.width);
      if (number === now.pointer) made.setAttribute("aria-current", "true");
      made.classList.toggle("chosen", chosen !== undefined);
      return made;
    });
    const [scrolled, lastFirst] = [scroller.scrollTop, [...this.shown.keys()][0] ?? first];
    element("tape", HTMLElement).replaceChildren(...rows);
    const { offsetTop = 0, offsetHeight = 0 } = rows[numbers.indexOf(middle)] ?? {};
    const unmoved = scrolled + (lastFirst - first) * offsetHeight;
    const isInSight = unmoved <= offsetTop && offsetTop + offsetHeight <= unmoved + scroller.clientHeight;
    scroller.scrollTop = isInSight ? unmoved : offsetTop - scroller.clientHeight / 2;
    this.shown = new Map(numbers.map((number, index) => [number, values[index] ?? 0]));
  }
}
