/** What a terminal does with keys before a program sees them: it echoes a line, and lets it be edited. */

const [END_OF_INPUT, RUB_OUT, ERASE_LINE] = ["\x04", "\x7f", "\x15"];

export class Typing {
  private line: string[] = [];
  /** What was typed before the program asked for it. `undefined` ends the input. */
  private ready: (string | undefined)[] = [];
  private onReady: (() => void) | undefined;

  constructor(private readonly echo: (text: string) => void) {}

  reset(): void {
    [this.line, this.ready, this.onReady] = [[], [], undefined];
  }

  type(keys: string): void {
    // Arrows and the like would only garble the line.
    if (keys.startsWith("\x1b")) return;
    for (const key of keys.replace(/\r\n?/g, "\n")) {
      if (key === END_OF_INPUT) this.endInput();
      else if (key === RUB_OUT || key === "\b") this.rubOut();
      else if (key === ERASE_LINE) while (this.line.length > 0) this.rubOut();
      else if (key >= " " || key === "\n" || key === "\t") this.add(key);
    }
  }

  /** Text that is still on the line goes first. */
  endInput(): void {
    this.ready.push(this.line.length > 0 ? this.line.splice(0).join("") : undefined);
    this.onReady?.();
  }

  async nextLine(onWait: () => void): Promise<string | undefined> {
    if (this.ready.length === 0) {
      onWait();
      await new Promise<void>((resolve) => (this.onReady = resolve));
    }
    return this.ready.shift();
  }

  private add(key: string): void {
    this.line.push(key);
    this.echo(key);
    if (key === "\n") this.endInput();
  }

  private rubOut(): void {
    const key = this.line.pop();
    if (key !== undefined) this.echo("\b \b".repeat(/\p{Script=Han}|\p{Script=Hiragana}|\p{Script=Katakana}/u.test(key) ? 2 : 1));
  }
}
