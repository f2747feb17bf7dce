/** One run of a program at a time, at full speed or step by step. */

import { element } from "./dom";
import type { SourceEditor } from "./editor/source";
import { ConsolePanel } from "./panels/console";
import { MachinePanel } from "./panels/machine";
import type { Work } from "./store/work";
import { reason } from "./wording";
import { Client } from "./workers/client";
import type { Ending, Goal, Snapshot } from "./workers/protocol";

/** Each is also the id of its button. */
export const MOTIONS = ["back", "step", "over", "out", "continue", "animate"] as const;
export type Motion = (typeof MOTIONS)[number];

/** Few enough that a pause is prompt. */
const STEPS_AT_ONCE = 3_000_000;
const FRAME_MS = 16;

export class Runner {
  private readonly console = new ConsolePanel();
  private readonly machine = new MachinePanel();
  private readonly status = element("status", HTMLElement);
  private readonly labels = new Map(MOTIONS.map((motion) => [motion, element(motion, HTMLElement).textContent]));
  private client: Client | undefined;
  private isStepping = false;
  /** A stepped program that has ended is kept, so that it can go back. */
  private hasEnded = false;
  private motion: Motion | undefined;
  /** Whether the motion has gone on for long enough that its button pauses it. */
  private isLong = false;
  /** What the user has asked for since the motion began. */
  private queued: Motion[] = [];
  private isPausing = false;

  /** With the place in the source that runs next. */
  onPlace: (place: number | undefined) => void = () => undefined;

  constructor(
    private readonly library: WebAssembly.Module,
    private readonly editor: SourceEditor,
  ) {
    this.console.onInterrupt = () => this.stop();
  }

  /** Another program has been opened. */
  reset(work: Work): void {
    this.end("Ready");
    this.console.clear();
    this.machine.reset(work);
  }

  /** The places of the commands no longer hold. */
  sourceChanged(work: Work): void {
    if (this.isStepping) this.end(this.hasEnded ? "Ready" : "Stopped, since the program changed");
    else if (!this.client) this.say("Ready");
    this.machine.reset(work);
  }

  breakpointsChanged(): void {
    if (this.isStepping) this.client?.call("breakAt", this.breakpoints()).catch(() => undefined);
  }

  stop(): void {
    if (this.client && !this.hasEnded) this.end("Stopped");
  }

  say(status: string, isBad = false): void {
    this.status.textContent = status;
    this.status.classList.toggle("bad", isBad);
  }

  async run(work: Work): Promise<void> {
    const client = this.begin(work);
    this.say("Running…");
    this.console.reveal();
    client.onEvent = (happening) => {
      if (happening.event === "output") this.console.write(happening.bytes);
      else void this.ask().then((input) => client.call("answer", input));
    };
    try {
      const ending = await client.call("run", work, this.console.filledIn());
      this.end(worded(ending), ending.message !== "");
    } catch (error) {
      this.end(`Error: ${reason(error)}`, true);
    }
  }

  /** During a long motion, its own button pauses it. Steps wait their turn. */
  async move(work: Work, motion: Motion): Promise<void> {
    if (this.motion) {
      this.isPausing ||= this.isLong;
      if (!this.isLong || motion !== this.motion) this.queued.push(motion);
      return;
    }
    const resumed = this.isStepping && (!this.hasEnded || motion === "back") ? this.client : undefined;
    if (motion === "back" && !resumed) return this.say("Step first; Back then undoes it");
    const client = resumed ?? this.begin(work);
    const byLine = ["c", "owo"].includes(work.language) && !element("by-commands", HTMLInputElement).checked;
    [this.isStepping, this.motion, this.isPausing] = [true, motion, false];
    try {
      if (motion === "back") await this.back(client, byLine);
      else if (resumed) await this.advance(client, motion, byLine);
      else await this.beginStepping(client, work, motion, byLine);
    } catch (error) {
      this.end(`Error: ${reason(error)}`, true);
    }
    if (this.client !== client) return;
    this.rest();
    const next = this.queued.shift();
    if (next) await this.move(work, next);
  }

  private breakpoints(): number[] {
    const hashes = element("hash-breaks", HTMLInputElement).checked ? this.editor.hashes() : [];
    return [...this.editor.breakpoints(), ...hashes];
  }

  /** The first step only shows the first command, or the first line. */
  private async beginStepping(client: Client, work: Work, motion: Motion, byLine: boolean): Promise<void> {
    const { snapshot, isAtBreakpoint } = await client.call("beginStepping", work, this.breakpoints());
    await this.show(client, snapshot);
    const goesOn = motion === "continue" || motion === "animate";
    if (isAtBreakpoint || !(goesOn || byLine)) this.say(isAtBreakpoint ? "Paused at a breakpoint" : "Paused");
    else await this.advance(client, goesOn ? motion : "step", byLine);
  }

  private async back(client: Client, byLine: boolean): Promise<void> {
    const { snapshot, output } = await client.call("back", byLine);
    if (output) {
      this.console.clear();
      this.console.write(output);
    }
    this.hasEnded = false;
    await this.show(client, snapshot);
    this.say("Paused");
  }

  private async advance(client: Client, motion: Motion, byLine: boolean): Promise<void> {
    const isOneCommand = motion === "step" && !byLine;
    await client.call("aim", goalOf(motion, byLine));
    if (motion === "continue" || motion === "animate") this.allowPause();
    while (this.client === client) {
      const perSecond = 2 ** element("speed", HTMLInputElement).valueAsNumber;
      const perFrame = byLine ? 1 : Math.ceil((perSecond * FRAME_MS) / 1000);
      const steps = isOneCommand ? 1 : motion === "animate" && !byLine ? perFrame : STEPS_AT_ONCE;
      const { halt, output, snapshot, ...ending } = await client.call("advance", steps);
      this.console.write(output);
      await this.show(client, snapshot);
      if (halt === "ended") {
        [this.hasEnded, this.queued] = [true, []];
        if (ending.message === "") this.point(undefined);
        return this.say(worded(ending), ending.message !== "");
      }
      if (halt === "breakpoint") return this.say("Paused at a breakpoint");
      if (halt === "needsInput") {
        await client.call("give", await this.ask());
        continue;
      }
      if (isOneCommand || (halt === "arrived" && motion !== "animate")) return this.say("Paused");
      this.allowPause();
      if (motion === "animate") await new Promise((wake) => setTimeout(wake, (1000 * perFrame) / perSecond));
      if (this.isPausing && this.client === client) return this.say("Paused");
    }
  }

  private allowPause(): void {
    if (this.isLong || !this.motion) return;
    this.isLong = true;
    element(this.motion, HTMLElement).textContent = "Pause";
    this.say("Stepping…");
  }

  private rest(): void {
    [this.motion, this.isLong] = [undefined, false];
    for (const [motion, label] of this.labels) element(motion, HTMLElement).textContent = label;
  }

  private async show(client: Client, snapshot: Snapshot): Promise<void> {
    await this.machine.show(client, snapshot);
    this.point(snapshot.place);
  }

  private point(place: number | undefined): void {
    this.editor.showCurrent(place);
    this.onPlace(place);
  }

  private async ask(): Promise<Uint8Array | undefined> {
    const input = await this.console.ask(() => this.say("Waiting for input"));
    this.say("Running…");
    return input;
  }

  private begin(work: Work): Client {
    this.reset(work);
    this.console.open();
    this.say("Starting…");
    return (this.client = new Client(this.library));
  }

  private end(status: string, isBad = false): void {
    this.client?.end();
    [this.client, this.isStepping, this.hasEnded, this.queued] = [undefined, false, false, []];
    this.rest();
    this.console.close();
    this.machine.detach();
    // Not at once: this may be called from within an update of the editor.
    queueMicrotask(() => this.point(undefined));
    this.say(status, isBad);
  }
}

function goalOf(motion: Motion, byLine: boolean): Goal {
  if (motion === "continue") return "none";
  if (!byLine) return motion === "over" ? "loop" : motion === "out" ? "out" : "none";
  return motion === "over" || motion === "out" ? motion : "line";
}

function worded({ status, message }: Ending): string {
  if (message) return `Error: ${message.split("\n")[0] ?? ""}`;
  return status === 0 ? "Finished" : `Finished with status ${status.toString()}`;
}
