/** A program's terminal, its picture, and the input that is filled in beforehand. */

import { button, download, element } from "../dom";
import { dump, hasUnprintable } from "../terminal/hex";
import { Keys } from "../terminal/keys";
import { Picture } from "../terminal/picture";
import { Screen } from "../terminal/screen";
import { type Kind, lengthOf, MOST_KEPT, Transcript } from "../terminal/transcript";
import { listen, Typing } from "../terminal/typing";
import { size } from "../wording";
import type { Bytes, RunEvent, Setting, UserAction } from "../workers/protocol";

const ESCAPED: Record<string, number> = { n: 10, t: 9, r: 13, "\\": 92 };

const utf8 = (text: string): Bytes => new TextEncoder().encode(text);

function encoded(text: string, hasEscapes: boolean): Uint8Array {
  const pieces = hasEscapes ? text.split(/\\(x[0-9a-fA-F]{2}|[ntr\\])/) : [text];
  const bytes = (piece: string, index: number): number[] => (index % 2 === 0 ? [...utf8(piece)] : [ESCAPED[piece] ?? parseInt(piece.slice(1), 16)]);
  return Uint8Array.from(pieces.flatMap(bytes));
}

export class ConsolePanel {
  private readonly panel = element("console-panel", HTMLElement);
  private transcript = new Transcript();
  private readonly screen = new Screen(() => this.transcript.visible().map(({ bytes }) => bytes));
  private readonly picture = new Picture();
  private readonly keys = new Keys((key, isDown) => this.act?.({ kind: "key", key, isDown }));
  private readonly typing = new Typing({
    echo: (text) => this.add("echo", utf8(text)),
    erase: (text) => this.erase(text),
    send: (text) => this.act?.({ kind: "type", bytes: utf8(text) }),
    interrupt: () => (this.holdsInterrupt ? this.act?.({ kind: "interrupt" }) : this.onInterrupt()),
  });
  private readonly box = element("input", HTMLTextAreaElement);
  private readonly hex = element("hex", HTMLElement);
  private readonly hexButton = button("show-hex", () => this.toggleHex());
  private readonly save = button("save-output", () => download("output.txt", new Blob(this.transcript.output())));
  private readonly endButton = button("end-input", () => this.endInput());
  /** Present while a program can take input. */
  private act: ((action: UserAction) => void) | undefined;
  private holdsInterrupt = false;
  private hasUnprintable = false;
  /** Whether the user has gone on to write elsewhere since the program was set going. */
  private isBusyElsewhere = false;

  onInterrupt: () => void = () => undefined;
  /** With whether a game is being played. */
  onGame: (isOn: boolean) => void = () => undefined;

  constructor() {
    const { screen, box } = this;
    const type = (keys: string): void => {
      if (this.act && !(screen.isRepeating && keys.startsWith("\x1b["))) this.typing.type(keys);
    };
    listen(screen.terminal, type, () => this.act !== undefined && !this.typing.mode.editsLines);
    screen.onResize = () => this.act?.({ kind: "resize", size: screen.size });
    screen.onDrawn = () => this.describe();
    box.addEventListener("change", () => this.passFilledIn());
    box.addEventListener("input", () => box.value.endsWith("\n") && this.passFilledIn());
    for (const kind of ["keydown", "beforeinput", "pointerdown"]) {
      addEventListener(kind, () => (this.isBusyElsewhere = true), { capture: true });
    }
  }

  /** For a run that begins. */
  open(act: (action: UserAction) => void): Pick<Setting, "input" | "size"> {
    this.act = act;
    this.invite();
    return { input: this.filledIn(), size: this.screen.size };
  }

  /** The user has just set the program going, and so expects it to take the keyboard. */
  invite(): void {
    this.isBusyElsewhere = false;
  }

  clear(): void {
    [this.transcript, this.hasUnprintable] = [new Transcript(), false];
    this.picture.show(0, new Uint8Array());
    this.screen.clear();
    this.describe();
  }

  /** The program will ask no more. */
  close(): void {
    [this.act, this.holdsInterrupt, this.endButton.hidden] = [undefined, false, true];
    this.typing.reset();
    this.keys.want(false);
    this.onGame(false);
  }

  /** What a stopped program has written need not all be drawn. */
  hurry(): void {
    this.screen.hurry();
  }

  /** On a phone the output is below the editor. */
  reveal(): void {
    this.panel.scrollIntoView({ block: "nearest" });
  }

  filledIn(): Uint8Array {
    return encoded(this.box.value, element("escapes", HTMLInputElement).checked);
  }

  /** Only so much of what the program has written, or else all. What was typed stays. */
  showUpTo(limit = Infinity): void {
    if (limit === this.transcript.limit) return;
    this.transcript.limit = limit;
    this.screen.redraw();
  }

  hear(happening: RunEvent): void {
    const wasGame = this.isGame();
    if (happening.event === "output") {
      this.showUpTo();
      this.hasUnprintable ||= hasUnprintable(happening.bytes);
      this.add(happening.isError ? "errors" : "output", happening.bytes);
    } else if (happening.event === "forgotten") {
      this.transcript.forget(happening.from);
      this.screen.redraw();
    } else if (happening.event === "waiting") {
      this.endButton.hidden = !happening.isWaiting || this.keys.areWanted;
      this.passFilledIn();
      if (happening.isWaiting) this.takeKeyboard();
    } else if (happening.event === "mode") {
      const { mode } = happening;
      if (mode.mapsLineFeeds !== this.typing.mode.mapsLineFeeds) this.add("echo", utf8(mode.mapsLineFeeds ? "\x1b[20h" : "\x1b[20l"));
      if (this.typing.mode.editsLines && !mode.editsLines) this.takeKeyboard();
      this.typing.mode = mode;
    } else if (happening.event === "holdsInterrupt") {
      this.holdsInterrupt = happening.holds;
    } else if (happening.event === "picture") {
      this.picture.show(happening.width, happening.pixels);
    } else if (happening.event === "wantsKeys") {
      this.keys.want(true);
    }
    if (wasGame !== this.isGame()) this.onGame(!wasGame);
    if (wasGame !== this.isGame() || happening.event === "wantsKeys") this.takeKeyboard();
  }

  /** To a program that waits for input. */
  private passFilledIn(): void {
    if (!this.endButton.hidden) this.act?.({ kind: "fill", bytes: this.filledIn() });
  }

  private isGame(): boolean {
    return this.keys.areWanted && this.picture.isShown;
  }

  /** But not from someone who is writing. */
  private takeKeyboard(): void {
    const isWriting = document.activeElement?.matches(".cm-content, textarea:not(#output *), input:not([type]), #cell");
    if (isWriting && this.isBusyElsewhere) return;
    if (this.isGame()) this.picture.canvas.focus();
    else this.screen.terminal.focus();
  }

  private add(kind: Kind, bytes: Bytes): void {
    this.transcript.add(kind, bytes);
    this.screen.write(bytes);
  }

  /** A character may be wide, or a tab, or on the row above, and then all is drawn again. */
  private erase(text: string): void {
    const isLast = this.transcript.endsInEcho;
    this.transcript.rubOut(utf8(text).length);
    if (!(isLast && /^[ -~]$/.test(text) && this.screen.rubOut())) this.screen.redraw();
  }

  private endInput(): void {
    this.typing.sendLine();
    this.act?.({ kind: "close" });
  }

  private toggleHex(): void {
    this.hex.hidden = !this.hex.hidden;
    this.hexButton.ariaPressed = String(!this.hex.hidden);
    this.describe();
  }

  private describe(): void {
    const { transcript } = this;
    const isWhole = transcript.limit === Infinity;
    const length = isWhole ? transcript.outputLength : transcript.lost + lengthOf(transcript.output());
    const notes = [
      size(length),
      this.hasUnprintable ? ", some unprintable" : "",
      this.screen.hasDropped ? "; old lines are dropped" : "",
      transcript.lost > 0 ? `, and the last ${size(MOST_KEPT)} can be saved` : "",
    ];
    element("output-note", HTMLElement).textContent = length > 0 || this.screen.hasDropped ? notes.join("") : "";
    [this.save.hidden, this.hexButton.hidden] = [length === 0, length === 0 && this.hex.hidden === true];
    this.panel.classList.toggle("has-text", length > 0);
    if (!this.hex.hidden) this.hex.textContent = dump(transcript.output(), transcript.lost);
  }
}
