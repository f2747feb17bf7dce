/** A program's output, and its questions. */

import { button, download, element } from "../dom";
import { size } from "../wording";
import type { Bytes } from "../workers/protocol";

export const MOST_OUTPUT = 4e6;
const MOST_SHOWN = 50_000;

export class ConsolePanel {
  private readonly output = element("output", HTMLElement);
  private readonly form = element("answer", HTMLFormElement);
  private readonly line = element("line", HTMLInputElement);
  private readonly save = button("save-output", () => download("output.txt", new Blob(this.chunks)));
  private chunks: Bytes[] = [];
  private length = 0;
  private decoder = new TextDecoder();
  private text = "";
  private isCut = false;
  private frame = 0;
  private onAnswer: ((input: Uint8Array | undefined) => void) | undefined;
  /** What was typed before the program asked for it. */
  private typedAhead: (Uint8Array | undefined)[] = [];
  private lastFocus: Element | null = null;

  constructor() {
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.answer(`${this.line.value}\n`);
    });
    button("end-input", () => this.endInput());
    this.line.addEventListener("keydown", (event) => {
      if (!event.ctrlKey || event.key !== "d") return;
      event.preventDefault();
      this.endInput();
    });
  }

  clear(): void {
    [this.chunks, this.length, this.text, this.isCut] = [[], 0, "", false];
    this.decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    this.line.value = "";
    this.close();
  }

  /** On a phone the output is below the editor. */
  reveal(): void {
    this.output.scrollIntoView({ block: "nearest" });
  }

  /** Returns whether there is room for more. */
  write(bytes: Uint8Array): boolean {
    const kept = bytes.slice(0, MOST_OUTPUT - this.length);
    if (kept.length > 0) {
      this.chunks.push(kept);
      this.length += kept.length;
      this.append(this.decoder.decode(kept, { stream: true }));
    }
    return kept.length === bytes.length;
  }

  /** Resolves with a line, or with nothing at the end of input. */
  ask(): Promise<Uint8Array | undefined> {
    if (this.typedAhead.length > 0) return Promise.resolve(this.typedAhead.shift());
    if (this.form.hidden) this.lastFocus = document.activeElement;
    this.form.hidden = false;
    this.render();
    this.line.focus();
    return new Promise((resolve) => (this.onAnswer = resolve));
  }

  /** The program will write and ask no more. */
  close(): void {
    [this.onAnswer, this.typedAhead] = [undefined, []];
    this.text += this.decoder.decode();
    this.hideForm();
    this.render();
  }

  private hideForm(): void {
    if (this.form.contains(document.activeElement) && this.lastFocus instanceof HTMLElement) {
      this.lastFocus.focus({ preventScroll: true });
    }
    this.form.hidden = true;
  }

  /** As on a terminal, text that is still on the line goes first. */
  private endInput(): void {
    this.answer(this.line.value === "" ? undefined : this.line.value);
  }

  private answer(text: string | undefined): void {
    const onAnswer = this.onAnswer ?? ((input: Uint8Array | undefined) => this.typedAhead.push(input));
    [this.onAnswer, this.line.value] = [undefined, ""];
    if (text === undefined) this.hideForm();
    else this.append(text);
    onAnswer(text === undefined ? undefined : new TextEncoder().encode(text));
  }

  private append(text: string): void {
    this.text += text;
    this.frame ||= requestAnimationFrame(() => this.render());
  }

  private render(): void {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    if (this.text.length > MOST_SHOWN) [this.text, this.isCut] = [this.text.slice(-MOST_SHOWN), true];
    const { output } = this;
    const wasAtEnd = output.scrollTop + output.clientHeight >= output.scrollHeight - 60;
    output.textContent = this.text;
    if (wasAtEnd) output.scrollTop = output.scrollHeight;
    const note = this.length > 0 ? size(this.length) + (this.isCut ? ", of which the end is shown" : "") : "";
    element("output-note", HTMLElement).textContent = note;
    this.save.hidden = this.length === 0;
  }
}
