/** What a terminal does with keys before a program sees them: it echoes a line, and lets it be edited. */

import type { Terminal } from "@xterm/xterm";

import type { Mode } from "../workers/protocol";

const [INTERRUPT, END_OF_INPUT, RUB_OUT, ERASE_LINE] = ["\x03", "\x04", "\x7f", "\x15"];
const USUAL_MODE: Mode = { editsLines: true, echoes: true, signals: true, mapsEnter: true, mapsLineFeeds: true };

export interface Listener {
  echo(text: string): void;
  erase(text: string): void;
  /** No text ends the input. */
  send(text: string): void;
  interrupt(): void;
}

export class Typing {
  private line = "";
  mode = USUAL_MODE;

  constructor(private readonly listener: Listener) {}

  reset(): void {
    [this.line, this.mode] = ["", USUAL_MODE];
  }

  type(typed: string): void {
    const { mode, listener } = this;
    const keys = mode.mapsEnter ? typed.replace(/\r\n?/g, "\n") : typed;
    if (keys === INTERRUPT && mode.signals) return listener.interrupt();
    if (!mode.editsLines) {
      if (mode.echoes && !keys.startsWith("\x1b")) listener.echo(keys);
      return listener.send(keys);
    }
    // Arrows and the like would only garble the line.
    if (keys.startsWith("\x1b")) return;
    for (const key of keys.match(/[\P{Cc}\t]+|./gsu) ?? []) {
      if (key === END_OF_INPUT) this.sendLine();
      else if (key === RUB_OUT || key === "\b") this.erase([...new Intl.Segmenter().segment(this.line)].at(-1)?.segment ?? "");
      else if (key === ERASE_LINE) this.erase(this.line);
      else if (/^[\P{Cc}\t\n]/u.test(key)) this.add(key);
    }
  }

  /** With nothing on the line, that ends the input. */
  sendLine(): void {
    this.listener.send(this.line);
    this.line = "";
  }

  private add(text: string): void {
    this.line += text;
    if (this.mode.echoes) this.listener.echo(text);
    if (text === "\n") this.sendLine();
  }

  private erase(end: string): void {
    this.line = this.line.slice(0, this.line.length - end.length);
    if (this.mode.echoes && end) this.listener.erase(end);
  }
}

/** Calls `type` with all that is typed, pasted or picked. A few keys stay the page's and the browser's. */
export function listen(terminal: Terminal, type: (keys: string) => void, wantsTab: () => boolean): void {
  let isKeyDown = false;
  terminal.attachCustomKeyEventHandler(({ type: kind, key, ctrlKey, metaKey, shiftKey }) => {
    isKeyDown = kind !== "keyup" && !ctrlKey && !metaKey;
    const isCopying = key === "v" || (key === "c" && terminal.hasSelection());
    return (key !== "Tab" || (wantsTab() && !shiftKey)) && !/^F\d/.test(key) && !((ctrlKey || metaKey) && (key === "Enter" || isCopying));
  });
  terminal.onData(type);
  // While it serves screen readers, xterm.js drops text that comes without a key, as from an emoji picker.
  terminal.textarea?.addEventListener("input", (event) => {
    if (event instanceof InputEvent && event.inputType === "insertText" && event.data && !isKeyDown) type(event.data);
  });
}
