/** What the page and its workers say to each other. */

import type { Target, Work } from "../store/work";

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Problem {
  from: number;
  to: number;
  line: number;
  isError: boolean;
  message: string;
  help: string;
}

export interface Translation {
  contents: Blob;
  /** As much of the start as can be shown at once. */
  preview: string;
  isWhole: boolean;
  expectedEof: string | undefined;
}

export type Halt = "outOfSteps" | "arrived" | "breakpoint" | "needsInput" | "ended";

export interface Snapshot {
  steps: number;
  /** Where the next command is in the source, and its name. */
  place: number | undefined;
  word: string | undefined;
  pointer: number;
  register: number | undefined;
  firstCell: number;
  cells: Uint32Array;
}

export interface Advance {
  halt: Halt;
  /** Why the program ended, if it failed. */
  error?: string;
  output: Uint8Array;
  snapshot: Snapshot;
}

/** Where the input goes on with `undefined`, it ends. */
export interface Services {
  load(library: WebAssembly.Module): Promise<void>;
  check(work: Work): Problem[];
  /** Of the work that was last checked. */
  translate(target: Target, compact: boolean): Translation;
  /** Resolves with the exit status and any message. */
  run(work: Work): Promise<{ status: number; message: string }>;
  answer(input: Uint8Array | undefined): void;
  beginStepping(work: Work, breakpoints: number[]): { snapshot: Snapshot; isAtBreakpoint: boolean };
  breakAt(places: number[]): void;
  aim(over: boolean): void;
  advance(steps: number): Advance;
  give(input: Uint8Array | undefined): void;
}

export interface Request {
  id: number;
  method: keyof Services;
  parameters: unknown[];
}

/** What a running program does unasked. */
export type RunEvent = { event: "output"; bytes: Uint8Array } | { event: "waiting" };

export type Reply = { id: number; value: unknown } | { id: number; error: string } | RunEvent;
