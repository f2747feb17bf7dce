/** A program that is being stepped. */

import { Halt as Code, type Stepper } from "../generated/kaotrans";
import { reason } from "../wording";
import type { Advance, Goal, Halt, Snapshot } from "./protocol";
import { waitOf } from "./wasi";
import { NO_TIME, type World } from "./world";

/** The page hears how far it has got so often, and can pause it then. */
const REPORT_MS = 100;

const HALTS: Record<Code, Halt> = {
  [Code.OutOfSteps]: "outOfSteps",
  [Code.Arrived]: "arrived",
  [Code.Breakpoint]: "breakpoint",
  [Code.Waits]: "waits",
  [Code.Ended]: "ended",
};

export class Debugged {
  constructor(
    readonly stepper: Stepper,
    private readonly world: World,
  ) {}

  snapshot(): Snapshot {
    const { stepper } = this;
    const [passes, commands, place, word] = [stepper.passes(), stepper.commands(), stepper.place(), stepper.word()];
    return { passes, commands, place, word, pointer: stepper.pointer(), register: stepper.register(), depth: stepper.depth(), shown: stepper.shown() };
  }

  /** A wait that was paused begins anew, and so takes the keyboard again. */
  aim(goal: Goal): void {
    this.world.noteWaiting(false);
    this.stepper.aim(goal);
  }

  /** Does so many commands or passes, and if it `goesOn`, as many again and again. */
  async advance(work: number, goesOn: boolean): Promise<Advance> {
    const { stepper, world } = this;
    const end = performance.now() + REPORT_MS;
    let halt: Halt;
    let message = "";
    try {
      for (;;) {
        halt = HALTS[stepper.advance(work)];
        const left = end - performance.now();
        if (left <= 0 || !(halt === "waits" || (halt === "outOfSteps" && goesOn))) break;
        await world.pause(halt === "waits" ? waitOf(stepper.wait()) : NO_TIME, left);
      }
    } catch (error) {
      [halt, message] = ["ended", reason(error)];
    }
    world.flush(halt !== "outOfSteps");
    return { halt, message, status: stepper.status(), snapshot: this.snapshot() };
  }

  /** Returns false if the program has read some of the old input that the new one lacks. */
  changeInput(bytes: Uint8Array): boolean {
    const { stepper, world } = this;
    if (world.hasInput(bytes)) return true;
    if (stepper.isBehind()) {
      stepper.changeHost(world.serve());
      world.forgetRest();
    }
    return world.act({ kind: "fill", bytes });
  }
}
