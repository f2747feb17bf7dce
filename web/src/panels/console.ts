/** A program's terminal, and the input that is filled in beforehand. */

import { FitAddon } from "@xterm/addon-fit";
import { Terminal } from "@xterm/xterm";

import { button, download, element } from "../dom";
import { size } from "../wording";
import type { Bytes } from "../workers/protocol";
import { Typing } from "./typing";

/** Of the output, so much is kept for saving, and so much may wait to be drawn. */
const MOST_KEPT = 4e6;
const MOST_UNDRAWN = 4e6;
/** Titles, links and the clipboard. */
const IGNORED_COMMANDS = [0, 1, 2, 8, 52];
const ESCAPED: Record<string, number> = { n: 10, t: 9, r: 13, "\\": 92 };

function encoded(text: string, hasEscapes: boolean): Uint8Array {
  const pieces = hasEscapes ? text.split(/\\(x[0-9a-fA-F]{2}|[ntr\\])/) : [text];
  const bytes = (piece: string, index: number): number[] =>
    index % 2 === 0 ? [...new TextEncoder().encode(piece)] : [ESCAPED[piece] ?? parseInt(piece.slice(1), 16)];
  return Uint8Array.from(pieces.flatMap(bytes));
}

export class ConsolePanel {
  private readonly screen = element("output", HTMLElement);
  private readonly terminal = new Terminal({
    convertEol: true,
    fontSize: 13,
    fontFamily: getComputedStyle(this.screen).getPropertyValue("--mono"),
    scrollback: 5000,
    minimumContrastRatio: 4.5,
    cursorInactiveStyle: "none",
    screenReaderMode: true,
  });
  private readonly typing = new Typing((text) => this.terminal.write(text));
  private readonly box = element("input", HTMLTextAreaElement);
  private readonly save = button("save-output", () => download("output.txt", new Blob(this.chunks)));
  private readonly endButton = button("end-input", () => this.typing.endInput());
  private chunks: Bytes[] = [];
  private kept = 0;
  private length = 0;
  private undrawn = 0;
  private takenFromBox = 0;
  private isOpen = false;

  onInterrupt: () => void = () => undefined;

  constructor() {
    const { terminal, screen } = this;
    const fit = new FitAddon();
    terminal.loadAddon(fit);
    terminal.open(screen);
    terminal.textarea?.setAttribute("aria-label", "The program's terminal");
    new ResizeObserver(() => requestAnimationFrame(() => fit.fit())).observe(screen);
    for (const command of IGNORED_COMMANDS) terminal.parser.registerOscHandler(command, () => true);
    terminal.attachCustomKeyEventHandler(({ key, ctrlKey, metaKey }) => {
      const isCopying = key === "v" || (key === "c" && terminal.hasSelection());
      return key !== "Tab" && !/^F\d/.test(key) && !((ctrlKey || metaKey) && (key === "Enter" || isCopying));
    });
    terminal.onData((keys) => {
      if (keys === "\x03") this.onInterrupt();
      else if (this.isOpen) this.typing.type(keys);
    });
    const scheme = matchMedia("(prefers-color-scheme: dark)");
    scheme.addEventListener("change", () => this.takeColours());
    this.takeColours();
  }

  /** For a run that begins. */
  open(): void {
    this.clear();
    [this.isOpen, this.takenFromBox] = [true, 0];
  }

  clear(): void {
    [this.chunks, this.kept, this.length] = [[], 0, 0];
    // In its turn, since earlier output may still be waiting.
    this.terminal.write("\x18\x1bc");
    this.describe();
  }

  /** The program will ask no more. */
  close(): void {
    this.isOpen = false;
    this.typing.reset();
    this.endButton.hidden = true;
  }

  /** On a phone the output is below the editor. */
  reveal(): void {
    this.screen.scrollIntoView({ block: "nearest" });
  }

  write(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.chunks.push(bytes.slice());
    [this.kept, this.length] = [this.kept + bytes.length, this.length + bytes.length];
    while (this.kept > MOST_KEPT) this.kept -= this.chunks.shift()?.length ?? 0;
    this.describe();
    // A tab in the background draws too seldom to keep up.
    if (this.undrawn > MOST_UNDRAWN) return;
    this.undrawn += bytes.length;
    this.terminal.write(bytes, () => (this.undrawn -= bytes.length));
  }

  /** What has been filled in, and not taken yet. */
  filledIn(): Uint8Array {
    const bytes = encoded(this.box.value, element("escapes", HTMLInputElement).checked).slice(this.takenFromBox);
    this.takenFromBox += bytes.length;
    return bytes;
  }

  /** Resolves with more input, or with nothing at its end. Input that was filled in is all there is. */
  async ask(onWait: () => void): Promise<Uint8Array | undefined> {
    const more = this.filledIn();
    if (this.takenFromBox > 0) return more.length > 0 ? more : undefined;
    const line = await this.typing.nextLine(() => {
      this.endButton.hidden = false;
      this.terminal.focus();
      onWait();
    });
    this.endButton.hidden = line === undefined;
    return line === undefined ? undefined : new TextEncoder().encode(line);
  }

  private describe(): void {
    const note = size(this.length) + (this.kept < this.length ? `, of which the last ${size(MOST_KEPT)} can be saved` : "");
    element("output-note", HTMLElement).textContent = this.length > 0 ? note : "";
    this.save.hidden = this.length === 0;
  }

  private takeColours(): void {
    const colour = (name: string): string => getComputedStyle(this.screen).getPropertyValue(name);
    this.terminal.options.theme = { background: colour("--panel"), foreground: colour("--text"), cursor: colour("--accent"), selectionBackground: colour("--selection") };
  }
}
