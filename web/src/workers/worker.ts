/** Everything that may take long. The page ends a worker to stop it. */

import init, { Analysis, Halt as Code, type Stepper } from "../generated/kaotrans";
import type { Work } from "../store/work";
import { reason } from "../wording";
import type { Advance, Bytes, Halt, Reply, Request, Services, Snapshot } from "./protocol";
import { Process } from "./wasi";

const PREVIEW_BYTES = 100_000;
const DUMP_BYTES = 2048;
const CELLS_EACH_SIDE = 40;

const HALTS: Record<Code, Halt> = {
  [Code.OutOfSteps]: "outOfSteps",
  [Code.Arrived]: "arrived",
  [Code.Breakpoint]: "breakpoint",
  [Code.NeedsInput]: "needsInput",
  [Code.Ended]: "ended",
};

let analysis: Analysis | undefined;
let stepper: Stepper | undefined;
let process: Process | undefined;

function reply(message: Reply): void {
  postMessage(message);
}

function present<T>(value: T | undefined): T {
  if (value === undefined) throw new Error("there is no program");
  return value;
}

function analyse(work: Work): Analysis {
  analysis?.free();
  analysis = undefined;
  return (analysis = new Analysis(work.text, work.language, work.cellBits, work.eof));
}

function dump(bytes: Uint8Array): string {
  const digits = (byte: number, index: number): string =>
    byte.toString(16).padStart(2, "0") + (index % 16 === 15 ? "\n" : " ");
  return Array.from(bytes, digits).join("");
}

function snapshot(machine: Stepper): Snapshot {
  const pointer = machine.pointer();
  // The window moves by leaps, so that cells keep their rows.
  const firstCell = (Math.round(pointer / CELLS_EACH_SIDE) - 1) * CELLS_EACH_SIDE;
  const cells = machine.cells(firstCell, 2 * CELLS_EACH_SIDE);
  const [steps, place, word, register] = [machine.steps(), machine.place(), machine.word(), machine.register()];
  return { steps, place, word, pointer, register, firstCell, cells };
}

function advance(steps: number): Advance {
  const machine = present(stepper);
  let outcome: Pick<Advance, "halt" | "error">;
  try {
    outcome = { halt: HALTS[machine.advance(steps)] };
  } catch (error) {
    outcome = { halt: "ended", error: reason(error) };
  }
  return { ...outcome, output: machine.takeOutput(), snapshot: snapshot(machine) };
}

const services: Services = {
  async load(library) {
    await init({ module_or_path: library });
  },
  check: (work) =>
    analyse(work)
      .problems()
      .map(({ from, to, line, isError, message, help }) => ({ from, to, line, isError, message, help })),
  translate(target, compact) {
    const bytes = present(analysis).translate(target, compact) as Bytes;
    const start = bytes.subarray(0, target === "wasm" ? DUMP_BYTES : PREVIEW_BYTES);
    const preview = target === "wasm" ? dump(start) : new TextDecoder().decode(start, { stream: true });
    const expectedEof = present(analysis).expectedEof();
    return { contents: new Blob([bytes]), preview, isWhole: start.length === bytes.length, expectedEof };
  },
  async run(work) {
    const module = await WebAssembly.compile(analyse(work).translate("wasm", false) as Bytes);
    process = new Process(new TextEncoder().encode(work.input), reply);
    return process.run(module);
  },
  answer: (input) => present(process).answer(input),
  beginStepping(work, breakpoints) {
    stepper = analyse(work).stepper();
    stepper.give(new TextEncoder().encode(work.input));
    stepper.breakAt(Uint32Array.from(breakpoints));
    return { snapshot: snapshot(stepper), isAtBreakpoint: stepper.isAtBreakpoint() };
  },
  breakAt: (places) => present(stepper).breakAt(Uint32Array.from(places)),
  aim: (over) => present(stepper).aim(over),
  advance,
  give: (input) => present(stepper).give(input),
};

onmessage = async ({ data: { id, method, parameters } }: MessageEvent<Request>) => {
  try {
    const callable = services as Record<keyof Services, (...parameters: unknown[]) => unknown>;
    reply({ id, value: await callable[method](...parameters) });
  } catch (error) {
    reply({ id, error: reason(error) });
  }
};
