/** One run of a program at a time, at full speed or step by step. */

import { element } from "./dom";
import type { SourceEditor } from "./editor/source";
import { ConsolePanel, MOST_OUTPUT } from "./panels/console";
import { MachinePanel } from "./panels/machine";
import type { Work } from "./store/work";
import { reason, size } from "./wording";
import { Client } from "./workers/client";
import type { Snapshot } from "./workers/protocol";

export type Motion = "step" | "over" | "continue" | "animate";

/** Few enough that a pause is prompt. */
const STEPS_AT_ONCE = 3_000_000;
const FRAME_MS = 16;

export class Runner {
  private readonly console = new ConsolePanel();
  private readonly machine = new MachinePanel();
  private readonly status = element("status", HTMLElement);
  private client: Client | undefined;
  private isStepping = false;
  private motion: Motion | undefined;
  /** What the user has asked for since the motion began. */
  private queued: Motion[] = [];
  private isPausing = false;

  constructor(
    private readonly library: WebAssembly.Module,
    private readonly editor: SourceEditor,
  ) {}

  /** Another program has been opened. */
  reset(work: Work): void {
    this.end("Ready");
    this.console.clear();
    this.machine.reset(work);
  }

  /** The places of the commands no longer hold. */
  sourceChanged(work: Work): void {
    if (this.isStepping) this.end("Stopped, since the program changed");
    else if (!this.client) this.say("Ready");
    this.machine.reset(work);
  }

  breakpointsChanged(): void {
    if (this.isStepping) this.client?.call("breakAt", this.editor.breakpoints()).catch(() => undefined);
  }

  stop(): void {
    if (this.client) this.end("Stopped");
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
      if (happening.event === "output") this.write(happening.bytes);
      else void this.ask().then((input) => client.call("answer", input));
    };
    try {
      const { status, message } = await client.call("run", work);
      if (message) this.end(`Error: ${message}`, true);
      else this.end(status === 0 ? "Finished" : `Finished with status ${status.toString()}`);
    } catch (error) {
      this.end(`Error: ${reason(error)}`, true);
    }
  }

  /** During a long motion, its own button pauses it. Steps wait their turn. */
  async move(work: Work, motion: Motion): Promise<void> {
    if (this.motion) {
      const isLong = this.motion === "continue" || this.motion === "animate";
      this.isPausing ||= isLong;
      if (!isLong || motion !== this.motion) this.queued.push(motion);
      return;
    }
    const resumed = this.isStepping ? this.client : undefined;
    const client = resumed ?? this.begin(work);
    this.isStepping = true;
    this.setMotion(motion);
    try {
      const goesOn = resumed !== undefined || (await this.beginStepping(client, work, motion));
      if (goesOn) await this.advance(client, motion);
    } catch (error) {
      this.end(`Error: ${reason(error)}`, true);
    }
    if (this.client !== client) return;
    this.setMotion(undefined);
    const next = this.queued.shift();
    if (next) await this.move(work, next);
  }

  /** The first step only shows the first command. */
  private async beginStepping(client: Client, work: Work, motion: Motion): Promise<boolean> {
    const { snapshot, isAtBreakpoint } = await client.call("beginStepping", work, this.editor.breakpoints());
    this.show(snapshot);
    const isSingle = motion === "step" || motion === "over";
    if (work.language === "c") this.say("Paused in the KaoLang that the C compiles to");
    else this.say(isAtBreakpoint ? "Paused at a breakpoint" : "Paused");
    return !isSingle && !isAtBreakpoint;
  }

  private async advance(client: Client, motion: Motion): Promise<void> {
    await client.call("aim", motion === "over");
    if (motion !== "step") this.say("Stepping…");
    while (this.client === client) {
      const perSecond = 2 ** element("speed", HTMLInputElement).valueAsNumber;
      const perFrame = Math.ceil((perSecond * FRAME_MS) / 1000);
      const steps = motion === "step" ? 1 : motion === "animate" ? perFrame : STEPS_AT_ONCE;
      const { halt, error, output, snapshot } = await client.call("advance", steps);
      this.show(snapshot);
      if (!this.write(output)) return;
      if (halt === "ended") return this.end(error ? `Error: ${error}` : "Finished", error !== undefined);
      if (halt === "breakpoint") return this.say("Paused at a breakpoint");
      if (halt === "needsInput") {
        await client.call("give", await this.ask());
        continue;
      }
      if (halt === "arrived" || motion === "step") return this.say("Paused");
      if (motion === "animate") await new Promise((wake) => setTimeout(wake, (1000 * perFrame) / perSecond));
      if (this.isPausing && this.client === client) return this.say("Paused");
    }
  }

  private setMotion(motion: Motion | undefined): void {
    [this.motion, this.isPausing] = [motion, false];
    element("continue", HTMLElement).textContent = motion === "continue" ? "Pause" : "Continue";
    element("animate", HTMLElement).textContent = motion === "animate" ? "Pause" : "Animate";
  }

  private show(snapshot: Snapshot): void {
    this.machine.show(snapshot);
    this.editor.showCurrent(snapshot.place);
  }

  private write(bytes: Uint8Array): boolean {
    const hasRoom = this.console.write(bytes);
    if (!hasRoom) this.end(`Stopped after ${size(MOST_OUTPUT)} of output`, true);
    return hasRoom;
  }

  private async ask(): Promise<Uint8Array | undefined> {
    this.say("Waiting for input");
    const input = await this.console.ask();
    this.say("Running…");
    return input;
  }

  private begin(work: Work): Client {
    this.reset(work);
    this.say("Starting…");
    return (this.client = new Client(this.library));
  }

  private end(status: string, isBad = false): void {
    this.client?.end();
    [this.client, this.isStepping, this.queued] = [undefined, false, []];
    this.setMotion(undefined);
    this.console.close();
    // Not at once: this may be called from within an update of the editor.
    queueMicrotask(() => this.editor.showCurrent(undefined));
    this.say(status, isBad);
  }
}
