/** Everything that may take long. The page ends a worker to stop it. */

import init, { Analysis, Halt as Code, type Stepper } from "../generated/kaotrans";
import type { Work } from "../store/work";
import { reason } from "../wording";
import { Mapped } from "./mapped";
import type { Advance, Bytes, Halt, Reply, Request, Services, Snapshot } from "./protocol";
import { Process } from "./wasi";

/** WebKit can end a worker only when its WebAssembly calls an import. */
const MUST_YIELD = /AppleWebKit/.test(navigator.userAgent) && !/Chrome\//.test(navigator.userAgent);

const HALTS: Record<Code, Halt> = {
  [Code.OutOfSteps]: "outOfSteps",
  [Code.Arrived]: "arrived",
  [Code.Breakpoint]: "breakpoint",
  [Code.NeedsInput]: "needsInput",
  [Code.Ended]: "ended",
};

let analysis: Analysis | undefined;
let mapped: Mapped | undefined;
let stepper: Stepper | undefined;
let process: Process | undefined;

function reply(message: Reply): void {
  postMessage(message);
}

function present<T>(value: T | undefined): T {
  if (value === undefined) throw new Error("there is no program");
  return value;
}

/** At white space, as a shell would, and with its two kinds of quote. */
function words(line: string): string[] {
  const found = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return found.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

function analyse(work: Work, debug = false): Analysis {
  analysis?.free();
  analysis = undefined;
  return (analysis = new Analysis(work.text, work.language, work.cellBits, work.eof, words(work.arguments), debug));
}

function snapshot(machine: Stepper): Snapshot {
  const calls = machine.calls().map(({ name, line }) => ({ name, line }));
  const [steps, place, word, register] = [machine.steps(), machine.place(), machine.word(), machine.register()];
  return { steps, place, word, pointer: machine.pointer(), register, calls };
}

function advance(steps: number): Advance {
  const machine = present(stepper);
  let outcome: Pick<Advance, "halt" | "message">;
  try {
    outcome = { halt: HALTS[machine.advance(steps)], message: "" };
  } catch (error) {
    outcome = { halt: "ended", message: reason(error) };
  }
  return { ...outcome, status: machine.status(), output: machine.takeOutput(), snapshot: snapshot(machine) };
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
    const bytes = present(analysis).translate(target, compact, false) as Bytes;
    mapped = new Mapped(bytes, present(analysis).links(), target !== "wasm");
    return { contents: new Blob([bytes]), excerpt: mapped.excerptFrom(0), firstPlace: mapped.firstPlace(), expectedEof: present(analysis).expectedEof(), costs: mapped.costs() };
  },
  excerptFrom: (byte) => present(mapped).excerptFrom(byte),
  excerptOf: (source) => mapped?.excerptOf(source),
  async run(work, input) {
    const module = await WebAssembly.compile(analyse(work).translate("wasm", false, MUST_YIELD) as Bytes);
    process = new Process(input, reply);
    return process.run(module);
  },
  answer: (input) => present(process).answer(input),
  beginStepping(work, breakpoints) {
    stepper = analyse(work, true).stepper();
    stepper.breakAt(Uint32Array.from(breakpoints));
    return { snapshot: snapshot(stepper), isAtBreakpoint: stepper.isAtBreakpoint() };
  },
  breakAt: (places) => present(stepper).breakAt(Uint32Array.from(places)),
  aim: (goal) => present(stepper).aim(goal),
  advance,
  back(byLine) {
    const machine = present(stepper);
    const output = machine.back(byLine) ? machine.takeOutput() : undefined;
    return { snapshot: snapshot(machine), output };
  },
  give: (input) => present(stepper).give(input),
  variables: (call) =>
    present(stepper)
      .variables(call)
      .map(({ depth, name, typeName, value, cells }) => ({ depth, name, typeName, value, cells: Array.from(cells) })),
  cells: (numbers) => present(stepper).cells(Int32Array.from(numbers)),
};

onmessage = async ({ data: { id, method, parameters } }: MessageEvent<Request>) => {
  try {
    const callable = services as Record<keyof Services, (...parameters: unknown[]) => unknown>;
    reply({ id, value: await callable[method](...parameters) });
  } catch (error) {
    reply({ id, error: reason(error) });
  }
};
