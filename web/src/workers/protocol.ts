/** What the page and its workers say to each other. */

import type { View, Work } from "../store/work";

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Span {
  from: number;
  to: number;
}

export interface Problem extends Span {
  line: number;
  isError: boolean;
  message: string;
  help: string;
}

/** A stretch of an excerpt, and the place in the source that it came from. */
export interface Link extends Span {
  place: number;
  /** A later one, where the optimizer has merged commands. */
  lastPlace: number;
}

/** As much of a translation as can be shown at once. Its ends are in bytes. */
export interface Excerpt {
  start: number;
  end: number;
  text: string;
  links: Link[];
}

export interface Translation {
  contents: Blob;
  excerpt: Excerpt;
  firstPlace: number | undefined;
  expectedEof: string | undefined;
  /** What is said of the first call that needs a host, in a translation that has none. */
  idleCall: string | undefined;
  /** How many commands each line of the source became. */
  costs: Map<number, number>;
}

export type Halt = "outOfSteps" | "arrived" | "breakpoint" | "waits" | "ended";

/** Where stepping is to stop, besides at breakpoints. To `walk` is to go by single commands. */
export type Goal = "walk" | "run" | "line" | "over" | "out" | "loop";

export interface Snapshot {
  /** C's passes of its main loop, and the commands since the last. */
  passes: number;
  commands: number;
  /** Where the next command is in the source, and its name. */
  place: number | undefined;
  word: string | undefined;
  pointer: number;
  register: number | undefined;
  /** How many calls are in progress. Within a statement, none can be seen. */
  depth: number;
  /** How much of the output has been written by now, if it has gone back past some. */
  shown: number | undefined;
}

export interface Call {
  name: string;
  line: number;
}

/** As `variables.rs` has its rows. */
export interface Variable {
  path: string;
  name: string;
  typeName: string;
  value: string;
  address: number;
  canOpen: boolean;
  cells: number[];
}

/** As `heap.rs` has it. */
export interface Slot extends Span {
  isTitle: boolean;
  name: string;
  value: string;
  pointee: number | undefined;
}

export interface Ending {
  status: number;
  message: string;
}

export interface Advance extends Ending {
  halt: Halt;
  snapshot: Snapshot;
}

/** What a run begins with. */
export interface Setting {
  input: Uint8Array;
  words: string[];
  size: [rows: number, columns: number];
  files: File[];
}

/** How the terminal treats what is typed and written. */
export interface Mode {
  editsLines: boolean;
  echoes: boolean;
  signals: boolean;
  mapsEnter: boolean;
  mapsLineFeeds: boolean;
}

/** To type no bytes ends the input once, and to close it ends it for good. */
export type UserAction =
  | { kind: "fill"; bytes: Uint8Array }
  | { kind: "type"; bytes: Uint8Array }
  | { kind: "close" }
  | { kind: "key"; key: number; isDown: boolean }
  | { kind: "interrupt" }
  | { kind: "resize"; size: Setting["size"] };

export interface Services {
  load(library: WebAssembly.Module): Promise<void>;
  check(work: Work, view: View, isHosted: boolean): Promise<Problem[]>;
  /** Of the work that was last checked. */
  translate(view: View, compact: boolean): Translation;
  excerptFrom(byte: number): Excerpt;
  /** Round the first part of the translation that came from this span of the source. */
  excerptOf(source: Span): Excerpt | undefined;
  /** For a breakpoint on each of these lines of C, the line where it can stop, or else 0. */
  stoppingLines(work: Work, lines: number[]): Promise<number[]>;
  run(work: Work, setting: Setting): Promise<Ending>;
  act(action: UserAction): void;
  /** Without a setting, it is to repeat the run that has just ended. */
  beginStepping(work: Work, setting: Setting | undefined): Promise<Snapshot>;
  /** Returns whether it is at one. */
  breakAt(places: number[]): boolean;
  changeInput(bytes: Uint8Array): boolean;
  aim(goal: Goal): void;
  advance(work: number, goesOn: boolean): Promise<Advance>;
  /** Goes to the start of the statement that it is in. */
  settle(): Snapshot;
  back(byLine: boolean): Snapshot;
  /** The innermost is 0. */
  calls(indices: number[]): Call[];
  variables(call: number, opened: string[]): Variable[];
  heap(): Slot[];
  cells(numbers: number[]): Uint32Array;
}

export interface Request {
  id: number;
  method: keyof Services;
  parameters: unknown[];
}

/** What a running program does unasked. */
export type RunEvent =
  | { event: "output"; bytes: Bytes; isError: boolean }
  | { event: "forgotten"; from: number }
  | { event: "waiting"; isWaiting: boolean }
  | { event: "greeted" }
  | { event: "mode"; mode: Mode }
  | { event: "holdsInterrupt"; holds: boolean }
  | { event: "picture"; width: number; pixels: Bytes }
  | { event: "wantsKeys" }
  | { event: "files"; changed: File[]; removed: string[] };

export type Reply = { id: number; value: unknown } | { id: number; error: string } | RunEvent;
