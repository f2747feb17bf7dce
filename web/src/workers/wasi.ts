/** As much of WASI as the modules that we write use. */

import { Pace } from "./pace";
import type { Ending, RunEvent } from "./protocol";

const CHARACTER_DEVICE = 2;
/** How a module gives a status that is too large for WASI. */
const LARGE_STATUS = /^error: the program exited with status (\d+)$/m;
const BATCH_BYTES = 1 << 14;
/** A burst of so many writes goes to the page one by one. After that, one in each interval. */
const BURST = 500;
const INTERVAL_MS = 10;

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

class Starved extends Error {}

export class Process {
  private memory = new WebAssembly.Memory({ initial: 0 });
  private view = new DataView(this.memory.buffer);
  private hasInputEnded = false;
  private onAnswer: () => void = () => undefined;
  private read = 0;
  private written = 0;
  private delivered = 0;
  private batch: number[] = [];
  private credit = BURST;
  private lastWrite = 0;
  private message: number[] = [];
  private readonly pace = new Pace();

  constructor(
    private input: Uint8Array,
    private readonly send: (event: RunEvent) => void,
  ) {}

  async run(module: WebAssembly.Module): Promise<Ending> {
    for (;;) {
      try {
        await this.start(module);
        return { status: 0, message: "" };
      } catch (error) {
        if (error instanceof Exit) {
          const message = new TextDecoder().decode(Uint8Array.from(this.message));
          const large = LARGE_STATUS.exec(message);
          if (large) return { status: Number(large[1]), message: "" };
          return { status: error.status, message: message.replace(/^error: /, "").trim() };
        }
        if (!(error instanceof Starved)) throw error;
        // With no way to wait, the program runs again on the longer input, silently up to here.
        await this.nextAnswer();
      } finally {
        this.flush();
      }
    }
  }

  answer(bytes: Uint8Array | undefined): void {
    const input = new Uint8Array(this.input.length + (bytes?.length ?? 0));
    input.set(this.input);
    input.set(bytes ?? [], this.input.length);
    [this.input, this.hasInputEnded] = [input, bytes === undefined];
    this.onAnswer();
  }

  private async start(module: WebAssembly.Module): Promise<void> {
    [this.read, this.written] = [0, 0];
    const read = (_file: number, request: number, _count: number, answer: number): number | Promise<number> => {
      if (this.read < this.input.length || this.hasInputEnded) return this.take(request, answer);
      if (!Suspending) throw new Starved();
      return this.nextAnswer().then(() => this.take(request, answer));
    };
    const system: WebAssembly.ModuleImports = {
      fd_read: Suspending ? new Suspending(read) : read,
      fd_write: (file: number, request: number, _count: number, answer: number) => this.write(file, request, answer),
      fd_fdstat_get: (_file: number, answer: number) => {
        this.data().setUint8(answer, CHARACTER_DEVICE);
        this.data().setBigUint64(answer + 8, 0n);
        return 0;
      },
      poll_oneoff: () => 0,
      sched_yield: () => (this.flush(), 0),
      proc_exit: (status: number) => {
        throw new Exit(status);
      },
    };
    const { exports } = await WebAssembly.instantiate(module, { wasi_snapshot_preview1: system });
    this.memory = exports.memory as WebAssembly.Memory;
    const start = exports._start as () => void;
    if (promising) await promising(start)();
    else start();
  }

  /** A memory that grows leaves its old buffer behind. */
  private data(): DataView {
    if (this.view.buffer !== this.memory.buffer) this.view = new DataView(this.memory.buffer);
    return this.view;
  }

  private nextAnswer(): Promise<void> {
    this.flush();
    this.send({ event: "waiting" });
    return new Promise((resolve) => (this.onAnswer = resolve));
  }

  private take(request: number, answer: number): number {
    const data = this.data();
    const bytes = this.input.subarray(this.read, this.read + data.getUint32(request + 4, true));
    new Uint8Array(data.buffer).set(bytes, data.getUint32(request, true));
    data.setUint32(answer, bytes.length, true);
    this.read += bytes.length;
    return 0;
  }

  private write(file: number, request: number, answer: number): number {
    const data = this.data();
    const [address, length] = [data.getUint32(request, true), data.getUint32(request + 4, true)];
    for (let at = address; at < address + length; at++) {
      if (file !== 1) this.message.push(data.getUint8(at));
      else if (++this.written > this.delivered + this.batch.length) this.add(data.getUint8(at));
    }
    data.setUint32(answer, length, true);
    const now = performance.now();
    this.credit = Math.min(BURST, this.credit + (now - this.lastWrite) / INTERVAL_MS);
    this.lastWrite = now;
    if (this.credit >= 1) this.credit--;
    else if (this.batch.length < BATCH_BYTES) return 0;
    this.flush();
    return 0;
  }

  private add(byte: number): void {
    this.batch.push(byte);
    if (!this.pace.beginsFrame(byte)) return;
    this.flush();
    this.pace.awaitFrame();
  }

  private flush(): void {
    if (this.batch.length === 0) return;
    this.pace.awaitRoomFor(this.batch.length);
    this.send({ event: "output", bytes: Uint8Array.from(this.batch) });
    this.delivered += this.batch.length;
    this.batch = [];
  }
}
