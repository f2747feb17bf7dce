/** The terminal's characters. It is given a little at a time, so that what waits can be dropped. */

import { Terminal } from "@xterm/xterm";

import { element } from "../dom";
import { lengthOf, tail } from "./transcript";

const SCROLLBACK = 5000;
const SLICE_BYTES = 1 << 15;
/** So much may wait to be drawn: at any time, when all is drawn again, and once a run is stopped. */
const [MOST_UNDRAWN, MOST_REDRAWN, MOST_AFTER_STOP] = [1e6, 3e5, 3e4];
/** Lines up to this wide may be a picture, and are not wrapped. */
const WIDEST_PICTURE = 320;
const SCROLLBAR_PIXELS = 14;
/** Titles, links, the clipboard, and the colours, which a reset would leave as they are. */
const IGNORED_COMMANDS = [0, 1, 2, 4, 8, 10, 11, 12, 52];
/** Ends any escape, resets, and then sets what a reset leaves alone: line feeds and the cursor. */
const RESET = new TextEncoder().encode("\x18\x1bc\x1b[!p\x1b[20h\x1b[?25h\x1b[?12l\x1b[0 q");

export class Screen {
  private readonly pane = element("output", HTMLElement);
  readonly terminal = new Terminal({
    convertEol: true,
    fontSize: 13,
    fontFamily: getComputedStyle(this.pane).getPropertyValue("--mono"),
    scrollback: SCROLLBACK,
    minimumContrastRatio: 4.5,
    cursorInactiveStyle: "none",
    screenReaderMode: true,
  });
  private undrawn: Uint8Array[] = [];
  private undrawnBytes = 0;
  private mustReset = false;
  private isDrawing = false;
  private pictureWidth = 0;
  /** Whether old output is being drawn, whose questions to the terminal have had their answers. */
  isRepeating = false;
  hasDropped = false;
  /** The rows and columns that are in sight. */
  size: [number, number] = [24, 80];
  onResize: () => void = () => undefined;
  onDrawn: () => void = () => undefined;

  constructor(private readonly contents: () => Uint8Array[]) {
    const { terminal, pane } = this;
    terminal.open(pane);
    terminal.textarea?.setAttribute("aria-label", "The program's terminal");
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(pane);
    for (const command of IGNORED_COMMANDS) terminal.parser.registerOscHandler(command, () => true);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.takeColours());
    this.takeColours();
  }

  write(bytes: Uint8Array): void {
    this.undrawn.push(bytes);
    this.undrawnBytes += bytes.length;
    if (this.undrawnBytes > 2 * MOST_UNDRAWN) this.keepLast(MOST_UNDRAWN);
    void this.draw();
  }

  /** For other contents, which may be narrower. */
  clear(): void {
    this.pictureWidth = 0;
    this.fit();
    this.redraw();
  }

  redraw(): void {
    this.undrawn = this.contents();
    this.undrawnBytes = lengthOf(this.undrawn);
    [this.mustReset, this.hasDropped, this.isRepeating] = [true, false, this.undrawnBytes > 0];
    this.keepLast(MOST_REDRAWN);
    void this.draw();
  }

  hurry(): void {
    this.keepLast(MOST_AFTER_STOP);
  }

  /** Erases a narrow character before the cursor, if that is simple. Says whether it was. */
  rubOut(): boolean {
    const { cursorX } = this.terminal.buffer.active;
    const isSimple = !this.isDrawing && cursorX > 0 && cursorX < this.terminal.cols;
    if (isSimple) this.write(new TextEncoder().encode("\b \b"));
    return isSimple;
  }

  private keepLast(most: number): void {
    this.hasDropped ||= this.undrawnBytes > most;
    const kept = tail(this.undrawn, most);
    [this.undrawn, this.undrawnBytes] = [[kept], kept.length];
  }

  private async draw(): Promise<void> {
    if (this.isDrawing) return;
    this.isDrawing = true;
    while (this.mustReset || this.undrawnBytes > 0) {
      const all = this.undrawn.length > 1 ? tail(this.undrawn, Infinity) : (this.undrawn[0] ?? new Uint8Array());
      const [slice, rest] = [all.subarray(0, SLICE_BYTES), all.subarray(SLICE_BYTES)];
      if (this.mustReset) this.terminal.write(RESET);
      [this.undrawn, this.undrawnBytes, this.mustReset] = [[rest], rest.length, false];
      await new Promise<void>((resolve) => this.terminal.write(slice, resolve));
      this.hasDropped ||= this.terminal.buffer.normal.baseY >= SCROLLBACK;
      this.makeRoomForPicture();
      this.onDrawn();
    }
    [this.isDrawing, this.isRepeating] = [false, false];
  }

  /** Two whole lines in a row that are too wide are taken for a picture, and it scrolls. */
  private makeRoomForPicture(): void {
    const { cols, buffer } = this.terminal;
    const lines = buffer.normal;
    let [widest, before, wraps] = [0, 0, 0];
    for (let row = 1; row <= lines.baseY + lines.cursorY; row++) {
      if (lines.getLine(row)?.isWrapped) {
        wraps++;
        continue;
      }
      const width = wraps > 0 ? wraps * cols + (lines.getLine(row - 1)?.translateToString(true).length ?? 0) : 0;
      if (width > 0 && (before > 0 || this.pictureWidth > 0) && Math.max(width, before) <= WIDEST_PICTURE) widest = Math.max(widest, width, before);
      [before, wraps] = [width, 0];
    }
    if (widest <= cols) return;
    this.pictureWidth = widest;
    this.fit();
  }

  /** All is drawn again for another width, since the terminal itself would cut the last line. */
  private fit(): void {
    const { terminal, pane } = this;
    const drawn = pane.querySelector(".xterm-screen")?.getBoundingClientRect();
    if (!drawn?.width || pane.clientHeight === 0) return;
    const [width, height] = [drawn.width / terminal.cols, drawn.height / terminal.rows];
    const size: Screen["size"] = [Math.max(1, Math.floor(pane.clientHeight / height)), Math.max(2, Math.floor((pane.clientWidth - SCROLLBAR_PIXELS) / width))];
    const [columns, oldColumns, isResized] = [Math.max(size[1], this.pictureWidth), terminal.cols, size.join() !== this.size.join()];
    this.size = size;
    terminal.resize(columns, size[0]);
    terminal.element?.style.setProperty("min-width", columns > size[1] ? `${(columns * width + SCROLLBAR_PIXELS).toString()}px` : "");
    if (columns !== oldColumns) this.redraw();
    if (isResized) this.onResize();
  }

  private takeColours(): void {
    const colour = (name: string): string => getComputedStyle(this.pane).getPropertyValue(name);
    this.terminal.options.theme = { background: colour("--panel"), foreground: colour("--text"), cursor: colour("--accent"), selectionBackground: colour("--selection") };
  }
}
