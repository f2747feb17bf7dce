/** As much of WASI as the modules that we write use. All that they read and write goes through the host. */

import type { Served } from "../generated/kaotrans";
import { spinUntil } from "./outbox";
import type { Ending } from "./protocol";
import { NO_TIME, type Wait, type World } from "./world";

const NOT_SUPPORTED = 58;
/** How a module gives a status that is too large for WASI. */
const LARGE_STATUS = /^error: the program exited with status (\d+)$/m;

/** Promise integration, which lets a module wait for a promise. Not every browser has it. */
const { Suspending, promising } = WebAssembly as {
  Suspending?: new (call: (...parameters: number[]) => number | Promise<number>) => WebAssembly.ImportValue;
  promising?: (call: () => void) => () => Promise<void>;
};

class Exit extends Error {
  constructor(readonly status: number) {
    super();
  }
}

/** Leaves a read that has to wait. */
class Left extends Error {
  constructor(readonly wait: Wait) {
    super();
  }
}

export function waitOf(wait: Served["wait"]): Wait {
  const { forUser, atMost } = wait;
  wait.free();
  return { forUser, atMost };
}

export class Process {
  private memory = new WebAssembly.Memory({ initial: 0 });
  private view = new DataView(this.memory.buffer);
  private served: Served;
  private message: number[] = [];
  private readonly suspends: boolean;

  /** A module that `canResume` goes on with a read that was left. */
  constructor(
    private readonly world: World,
    private readonly canResume: boolean,
  ) {
    this.served = world.serve();
    this.suspends = Suspending !== undefined && !canResume;
  }

  async run(module: WebAssembly.Module): Promise<Ending> {
    for (let start = await this.instantiate(module); ; ) {
      try {
        await start();
        return this.ending(0);
      } catch (error) {
        if (error instanceof Exit) return this.ending(error.status);
        if (!(error instanceof Left)) throw error;
        await this.world.pause(error.wait);
        if (this.canResume) continue;
        // With no other way to wait, the program runs again, silently up to here.
        this.served.free();
        [this.served, start] = [this.world.serve(), await this.instantiate(module)];
      }
    }
  }

  /** The module knows more of a fault than the host does. */
  private ending(status: number): Ending {
    const message = new TextDecoder().decode(Uint8Array.from(this.message));
    const large = LARGE_STATUS.exec(message)?.[1];
    const fault = large ? undefined : /^error: (.*)/m.exec(message)?.[1];
    return fault ? { status, message: fault } : { status: this.served.finish(large ? Number(large) : status), message: "" };
  }

  private async instantiate(module: WebAssembly.Module): Promise<() => unknown> {
    const read = (_file: number, request: number, _count: number, answer: number): number | Promise<number> => this.read(request, answer);
    const system: WebAssembly.ModuleImports = {
      fd_read: this.suspends && Suspending ? new Suspending(read) : read,
      fd_write: (file: number, request: number, _count: number, answer: number) => this.write(file, request, answer),
      // To a terminal it would write each byte alone. As it is, it yields soon after any output.
      fd_fdstat_get: () => NOT_SUPPORTED,
      poll_oneoff: () => 0,
      sched_yield: () => (this.world.flush(), 0),
      proc_exit: (status: number) => {
        throw new Exit(status);
      },
    };
    const { exports } = await WebAssembly.instantiate(module, { wasi_snapshot_preview1: system });
    this.memory = exports.memory as WebAssembly.Memory;
    const start = exports._start as () => void;
    return this.suspends && promising ? promising(start) : start;
  }

  /** A memory that grows leaves its old buffer behind. */
  private data(): DataView {
    if (this.view.buffer !== this.memory.buffer) this.view = new DataView(this.memory.buffer);
    return this.view;
  }

  /** The bytes that a request names. */
  private span(request: number): Uint8Array {
    const data = this.data();
    return new Uint8Array(data.buffer, data.getUint32(request, true), data.getUint32(request + 4, true));
  }

  private read(request: number, answer: number): number | Promise<number> {
    for (;;) {
      // A game that never waits still has to hear its keys.
      const givesWay = (this.suspends || this.canResume) && this.world.isTurnOver();
      const bytes = givesWay ? undefined : this.served.reply(this.span(request).length);
      if (bytes) {
        this.span(request).set(bytes);
        this.data().setUint32(answer, bytes.length, true);
        return 0;
      }
      const wait = givesWay ? NO_TIME : waitOf(this.served.wait);
      if (this.suspends) return this.world.pause(wait).then(() => this.read(request, answer));
      if (this.canResume || wait.atMost === undefined) throw new Left(wait);
      this.world.flush();
      spinUntil(performance.now() + wait.atMost);
    }
  }

  private write(file: number, request: number, answer: number): number {
    const bytes = this.span(request);
    if (file === 1) this.served.accept(bytes);
    else this.message.push(...bytes);
    this.data().setUint32(answer, bytes.length, true);
    return 0;
  }
}
