/** Everything that may take long. The page ends a worker to stop it. */

import init, { Analysis, Reading } from "../generated/kaotrans";
import { isStage, wordsOf, type Work } from "../store/work";
import { reason } from "../wording";
import { Debugged } from "./debugged";
import { Mapped } from "./mapped";
import type { Bytes, Reply, Request, Services } from "./protocol";
import { Process } from "./wasi";
import { World } from "./world";

/** WebKit can end a worker only when its WebAssembly calls an import. */
const MUST_YIELD = /AppleWebKit/.test(navigator.userAgent) && !/Chrome\//.test(navigator.userAgent);

let analysis: Analysis | undefined;
let mapped: Mapped | undefined;
let world: Promise<World> | undefined;
let debugged: Debugged | undefined;

function reply(message: Reply): void {
  postMessage(message);
}

function present<T>(value: T | undefined): T {
  if (value === undefined) throw new Error("there is no program");
  return value;
}

async function analysed(work: Work, purpose: "translate" | "explain" | "run" | "debug", isHosted = true): Promise<Analysis> {
  const bytes = work.file ? new Uint8Array(await work.file.arrayBuffer()) : new TextEncoder().encode(work.text);
  const reading = new Reading(purpose, !work.file, isHosted);
  reading.dialect(work.cellBits, work.eof);
  // A run has its host give them.
  if (purpose === "translate" || purpose === "explain") reading.words(wordsOf(work));
  return new Analysis(bytes, work.language, reading);
}

/** What `use` makes of it. Its memory is then free for a run. */
async function withAnalysis<T>(coming: Promise<Analysis>, use: (made: Analysis) => T): Promise<T> {
  const made = await coming;
  const result = use(made);
  made.free();
  return result;
}

const services: Services = {
  async load(library) {
    await init({ module_or_path: library });
  },
  async check(work, view, isHosted) {
    analysis?.free();
    analysis = undefined;
    analysis = await analysed(work, isStage(view) ? "explain" : "translate", isHosted);
    return analysis.problems().map(({ from, to, line, isError, message, help }) => ({ from, to, line, isError, message, help }));
  },
  translate(view, compact) {
    const made = present(analysis);
    const bytes = (isStage(view) ? made.explain(view) : made.translate(view, compact, false)) as Bytes;
    mapped = new Mapped(bytes, made.links(), view !== "wasm");
    const [expectedEof, idleCall] = [made.expectedEof(), made.idleCall()];
    return { contents: new Blob([bytes]), excerpt: mapped.excerptFrom(0), firstPlace: mapped.firstPlace(), expectedEof, idleCall, costs: mapped.costs() };
  },
  excerptFrom: (byte) => present(mapped).excerptFrom(byte),
  excerptOf: (source) => mapped?.excerptOf(source),
  stoppingLines: (work, lines) => withAnalysis(analysed(work, "debug"), (made) => Array.from(made.stoppingLines(Uint32Array.from(lines)))),
  async run(work, setting) {
    const own = await (world = World.of(setting, reply));
    const translate = (made: Analysis): [Bytes, boolean] => [made.translate("wasm", false, MUST_YIELD) as Bytes, made.canResume()];
    const [bytes, canResume] = await withAnalysis(analysed(work, "run"), translate);
    return new Process(own, canResume).run(await WebAssembly.compile(bytes)).finally(() => own.flush(true));
  },
  act: (action) => void world?.then((ready) => ready.act(action)),
  async beginStepping(work, setting) {
    const own = await (world = setting ? World.of(setting, reply) : present(world));
    if (!setting) own.mute();
    debugged = new Debugged(await withAnalysis(analysed(work, "debug"), (made) => made.stepper(own.serve())), own);
    return debugged.snapshot();
  },
  breakAt(places) {
    debugged?.stepper.breakAt(Uint32Array.from(places));
    return debugged?.stepper.isAtBreakpoint() ?? false;
  },
  changeInput: (bytes) => present(debugged).changeInput(bytes),
  aim: (goal) => present(debugged).aim(goal),
  advance: (work, goesOn) => present(debugged).advance(work, goesOn),
  settle() {
    present(debugged).stepper.settle();
    return present(debugged).snapshot();
  },
  back(byLine) {
    present(debugged).stepper.back(byLine);
    return present(debugged).snapshot();
  },
  calls: (indices) =>
    present(debugged)
      .stepper.calls(Uint32Array.from(indices))
      .map(({ name, line }) => ({ name, line })),
  variables: (call, opened) =>
    present(debugged)
      .stepper.variables(call, opened)
      .map(({ path, name, typeName, value, address, canOpen, cells }) => ({ path, name, typeName, value, address, canOpen, cells: Array.from(cells) })),
  heap: () =>
    present(debugged)
      .stepper.heap()
      .map(({ isTitle, name, value, from, to, pointee }) => ({ isTitle, name, value, from, to, pointee })),
  cells: (numbers) => present(debugged).stepper.cells(Int32Array.from(numbers)),
};

onmessage = async ({ data: { id, method, parameters } }: MessageEvent<Request>) => {
  try {
    const callable = services as Record<keyof Services, (...parameters: unknown[]) => unknown>;
    reply({ id, value: await callable[method](...parameters) });
  } catch (error) {
    reply({ id, error: reason(error) });
  }
};
