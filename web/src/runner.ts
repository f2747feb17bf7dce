/** One run of a program at a time, at full speed or step by step. */

import { element } from "./dom";
import type { SourceEditor } from "./editor/source";
import { ConsolePanel } from "./panels/console";
import type { FilesPanel } from "./panels/files";
import { MachinePanel } from "./panels/machine";
import { fill } from "./panels/panes";
import { wordsOf, type Work } from "./store/work";
import { reason } from "./wording";
import { Client } from "./workers/client";
import type { Ending, Goal, RunEvent, Setting, Snapshot } from "./workers/protocol";

/** Each is also the id of its button. */
export const MOTIONS = ["back", "step", "over", "out", "continue", "animate"] as const;
export type Motion = (typeof MOTIONS)[number];

/** Few enough commands or passes that a key is soon heard. */
const WORK_AT_ONCE = 1_000_000;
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
  /** What a run has ended with, while its line is being looked for. */
  private fault: string | undefined;
  private motion: Motion | undefined;
  /** Whether the motion has gone on for long enough that its button pauses it. */
  private isLong = false;
  /** What the user has asked for since the motion began. */
  private queued: Motion[] = [];
  private isPausing = false;
  private isWaiting = false;
  private fillsForGame = false;

  /** With the place in the source that runs next. */
  onPlace: (place: number | undefined) => void = () => undefined;
  /** The program has turned out to be hosted. */
  onGreeting: () => void = () => undefined;

  constructor(
    private readonly editor: SourceEditor,
    private readonly files: FilesPanel,
    /** Resolves once each breakpoint is where it can stop. */
    private readonly settledBreakpoints: () => Promise<void>,
  ) {
    this.console.onInterrupt = () => this.stop();
    this.console.onGame = (isOn) => {
      const fills = isOn && !this.isStepping && !document.body.dataset.filled;
      if (fills || this.fillsForGame) fill(fills ? "console" : undefined);
      this.fillsForGame = fills;
    };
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
    else if (this.fault) this.stop();
    else if (!this.client) this.say("Ready");
    this.machine.reset(work);
  }

  breakpointsChanged(): void {
    if (this.isStepping) this.client?.call("breakAt", this.breakpoints()).catch(() => undefined);
  }

  stop(): void {
    if (!this.client || this.hasEnded) return;
    this.console.hurry();
    this.end(this.fault ?? "Stopped", this.fault !== undefined);
  }

  say(status: string, isBad = false): void {
    this.status.textContent = status;
    this.status.classList.toggle("bad", isBad);
  }

  async run(work: Work): Promise<void> {
    const [client, setting] = this.begin(work);
    this.say("Running…");
    this.console.reveal();
    try {
      const ending = await client.call("run", work, setting);
      const hasLines = ending.message !== "" && work.language === "c" && !work.file;
      if (!hasLines || !(await this.findFault(client, work, ending).catch(() => false))) this.end(worded(ending), ending.message !== "");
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
    const [client, setting] = resumed ? [resumed] : this.begin(work);
    const byLine = ["c", "owo"].includes(work.language) && !element("by-commands", HTMLInputElement).checked;
    [this.isStepping, this.motion, this.isPausing] = [true, motion, false];
    this.console.invite();
    try {
      if (setting) await this.beginStepping(client, await client.call("beginStepping", work, setting), motion, byLine);
      else if (motion === "back") await this.pauseAt(client, await client.call("back", byLine));
      else if (await client.call("changeInput", this.console.filledIn())) await this.advance(client, motion, byLine);
      else this.say("The program has already read what you changed in Input. Go Back to before that, or Stop", true);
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

  /** Repeats a run in the debugger, on the same answers. Says whether that has met the same fault. */
  private async findFault(client: Client, work: Work, fault: Ending): Promise<boolean> {
    this.fault = worded(fault);
    this.say(`${this.fault}. Looking for its line…`, true);
    this.console.close();
    await client.call("beginStepping", work, undefined);
    await client.call("aim", "run");
    for (;;) {
      const { halt, snapshot, ...ending } = await client.call("advance", WORK_AT_ONCE, true);
      if (halt === "outOfSteps") continue;
      if (halt !== "ended" || causeOf(ending) !== causeOf(fault)) return false;
      [this.isStepping, this.hasEnded, this.fault] = [true, true, undefined];
      this.breakpointsChanged();
      await this.show(client, snapshot);
      this.say(worded(ending), true);
      return true;
    }
  }

  /** The first step only shows the first command, or the first line. */
  private async beginStepping(client: Client, snapshot: Snapshot, motion: Motion, byLine: boolean): Promise<void> {
    await this.settledBreakpoints();
    const isAtBreakpoint = await client.call("breakAt", this.breakpoints());
    const goesOn = motion === "continue" || motion === "animate";
    if (isAtBreakpoint || !(goesOn || byLine)) await this.pauseAt(client, snapshot, isAtBreakpoint);
    else await this.advance(client, goesOn ? motion : "step", byLine);
  }

  private async advance(client: Client, motion: Motion, byLine: boolean): Promise<void> {
    const goal = goalOf(motion, byLine);
    await this.settledBreakpoints();
    await client.call("aim", goal);
    if (motion === "continue" || motion === "animate") this.allowPause();
    while (this.client === client) {
      const perSecond = 2 ** element("speed", HTMLInputElement).valueAsNumber;
      const perFrame = byLine ? 1 : Math.ceil((perSecond * FRAME_MS) / 1000);
      const work = goal !== "walk" ? WORK_AT_ONCE : motion === "step" ? 1 : perFrame;
      const { halt, snapshot, ...ending } = await client.call("advance", work, goal !== "walk");
      const hasMoved = halt === "arrived" || (halt === "outOfSteps" && goal === "walk");
      if (halt === "breakpoint" || (hasMoved && motion !== "animate")) return this.pauseAt(client, snapshot, halt === "breakpoint");
      // Between two stops there is no line to show.
      await this.show(client, halt === "outOfSteps" && byLine ? { ...snapshot, place: undefined, depth: 0 } : snapshot);
      if (halt === "ended") {
        [this.hasEnded, this.queued] = [true, []];
        if (ending.message === "") this.point(undefined);
        return this.say(worded(ending), ending.message !== "");
      }
      this.allowPause();
      if (hasMoved) await new Promise((wake) => setTimeout(wake, (1000 * perFrame) / perSecond));
      if (this.isPausing && this.client === client) return this.pauseAt(client, byLine ? await client.call("settle") : snapshot);
    }
  }

  private async pauseAt(client: Client, snapshot: Snapshot, isAtBreakpoint = false): Promise<void> {
    this.hasEnded = false;
    await this.show(client, snapshot);
    this.say(isAtBreakpoint ? "Paused at a breakpoint" : "Paused");
  }

  private allowPause(): void {
    if (this.isLong || !this.motion) return;
    this.isLong = true;
    element(this.motion, HTMLElement).textContent = "Pause";
    this.sayBusy();
  }

  private sayBusy(): void {
    this.say(this.isWaiting ? "Waiting for input" : this.isStepping ? "Stepping…" : "Running…");
  }

  private rest(): void {
    [this.motion, this.isLong] = [undefined, false];
    for (const [motion, label] of this.labels) element(motion, HTMLElement).textContent = label;
  }

  private async show(client: Client, snapshot: Snapshot): Promise<void> {
    this.console.showUpTo(snapshot.shown);
    await this.machine.show(client, snapshot);
    this.point(snapshot.place);
  }

  private point(place: number | undefined): void {
    this.editor.showCurrent(place);
    this.onPlace(place);
  }

  private hear(happening: RunEvent): void {
    this.console.hear(happening);
    if (happening.event === "files") this.files.change(happening.changed, happening.removed);
    else if (happening.event === "greeted") this.onGreeting();
    else if (happening.event === "waiting" && !this.fault) {
      this.isWaiting = happening.isWaiting;
      this.sayBusy();
    }
  }

  private begin(work: Work): [Client, Setting] {
    this.reset(work);
    this.say("Starting…");
    const client = (this.client = new Client(work.language));
    client.onEvent = (happening) => this.hear(happening);
    const terminal = this.console.open((action) => void client.call("act", action).catch(() => undefined));
    return [client, { ...terminal, words: wordsOf(work), files: this.files.all() }];
  }

  private end(status: string, isBad = false): void {
    this.client?.end();
    [this.client, this.isStepping, this.hasEnded, this.queued, this.fault, this.isWaiting] = [undefined, false, false, [], undefined, false];
    this.rest();
    this.console.close();
    this.machine.detach();
    // Not at once: this may be called from within an update of the editor.
    queueMicrotask(() => this.point(undefined));
    this.say(status, isBad);
  }
}

function goalOf(motion: Motion, byLine: boolean): Goal {
  if (motion === "continue") return "run";
  if (motion === "out") return "out";
  if (motion === "over") return byLine ? "over" : "loop";
  return byLine ? "line" : "walk";
}

/** A fault's first line, without its place. */
function causeOf({ message }: Ending): string {
  return message.split("\n")[0]?.replace(/^\d+:\d+: /, "") ?? "";
}

function worded(ending: Ending): string {
  const line = /^(\d+):\d+: /.exec(ending.message)?.[1];
  if (ending.message) return `Error: ${line ? `line ${line}: ` : ""}${causeOf(ending)}`;
  return ending.status === 0 ? "Finished" : `Finished with status ${ending.status.toString()}`;
}
