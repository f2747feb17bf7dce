/** Moves each breakpoint of C to a line where the program can stop. Only the compiler knows those. */

import type { SourceEditor } from "./editor/source";
import type { Work } from "./store/work";
import { Client } from "./workers/client";

export class Settler {
  private client: Client | undefined;
  /** The text and the lines that need no more moving. */
  private settled = "";
  private latest = Promise.resolve();

  constructor(
    private readonly editor: SourceEditor,
    private readonly current: () => Work,
  ) {}

  /** One at a time, each on what the editor has by then. */
  settle(): Promise<void> {
    return (this.latest = this.latest.then(() => this.move()).catch(() => this.end()));
  }

  private state(): string {
    return JSON.stringify([this.current().text, this.editor.breakpointLines()]);
  }

  private async move(): Promise<void> {
    const [work, lines, state] = [this.current(), this.editor.breakpointLines(), this.state()];
    if (work.language !== "c" || lines.length === 0 || state === this.settled) return;
    const stopping = await (this.client ??= new Client("c")).call("stoppingLines", work, lines);
    if (state !== this.state() || stopping.includes(0)) return;
    const hasMoved = stopping.join() !== lines.join();
    if (hasMoved) this.editor.breakOnLines(stopping);
    this.settled = this.state();
  }

  private end(): void {
    this.client?.end();
    this.client = undefined;
  }
}
