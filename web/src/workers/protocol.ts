/** What the page and its workers say to each other. */

import type { Target, Work } from "../store/work";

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
  /** How many commands each line of the source became. */
  costs: Map<number, number>;
}

export type Halt = "outOfSteps" | "arrived" | "breakpoint" | "needsInput" | "ended";

/** Where stepping is to stop, besides at breakpoints. */
export type Goal = "none" | "line" | "over" | "out" | "loop";

export interface Snapshot {
  steps: number;
  /** Where the next command is in the source, and its name. */
  place: number | undefined;
  word: string | undefined;
  pointer: number;
  register: number | undefined;
  /** The innermost first. There are some only at the start of a statement. */
  calls: { name: string; line: number }[];
}

/** A variable's parts follow it, one deeper. */
export interface Variable {
  depth: number;
  name: string;
  typeName: string;
  value: string;
  cells: number[];
}

export interface Ending {
  status: number;
  message: string;
}

export interface Advance extends Ending {
  halt: Halt;
  output: Uint8Array;
  snapshot: Snapshot;
}

/** Where the input goes on with `undefined`, it ends. */
export interface Services {
  load(library: WebAssembly.Module): Promise<void>;
  check(work: Work): Problem[];
  /** Of the work that was last checked. */
  translate(target: Target, compact: boolean): Translation;
  excerptFrom(byte: number): Excerpt;
  /** Round the first part of the translation that came from this span of the source. */
  excerptOf(source: Span): Excerpt | undefined;
  run(work: Work, input: Uint8Array): Promise<Ending>;
  answer(input: Uint8Array | undefined): void;
  beginStepping(work: Work, breakpoints: number[]): { snapshot: Snapshot; isAtBreakpoint: boolean };
  breakAt(places: number[]): void;
  aim(goal: Goal): void;
  advance(steps: number): Advance;
  /** `output` is all of it, if some has been taken back. */
  back(byLine: boolean): { snapshot: Snapshot; output: Uint8Array | undefined };
  give(input: Uint8Array | undefined): void;
  variables(call: number | undefined): Variable[];
  cells(numbers: number[]): Uint32Array;
}

export interface Request {
  id: number;
  method: keyof Services;
  parameters: unknown[];
}

/** What a running program does unasked. */
export type RunEvent = { event: "output"; bytes: Uint8Array } | { event: "waiting" };

export type Reply = { id: number; value: unknown } | { id: number; error: string } | RunEvent;
