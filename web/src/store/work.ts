/** What is saved and shared. docs/playground.md describes the format. */

const VERSION = 1;

export const LANGUAGES = ["kao", "kasm", "bf", "owo", "c"] as const;
export const CELL_BITS = [8, 16, 32] as const;
export const EOFS = ["zero", "unchanged", "max"] as const;

const LINE_ENDS = ["\n", "\r\n", "\r"] as const;

export const TARGETS = ["kao", "kasm", "bf", "c", "wasm"] as const;
const STAGES = ["lowered", "optimized", "cases", "words", "cost"] as const;
export const VIEWS = [...TARGETS, ...STAGES] as const;

export type Language = (typeof LANGUAGES)[number] | "wasm";
/** What can be shown beside the source. */
export type View = (typeof VIEWS)[number];

export function isStage(view: View): view is (typeof STAGES)[number] {
  return STAGES.some((stage) => stage === view);
}

export interface Work {
  name: string;
  language: Language;
  text: string;
  input: string;
  cellBits: (typeof CELL_BITS)[number];
  eof: (typeof EOFS)[number];
  /** The rest may be missing from what is stored. */
  arguments: string;
  hasEscapes: boolean;
  breakpoints: number[];
  /** The text has only line feeds, but is saved with the line ends that it came with. */
  lineEnd: (typeof LINE_ENDS)[number];
  /** It came from a file that was not UTF-8, as what is saved will be. */
  isRecoded: boolean;
  /** A module, or a file too large to edit. It is never stored, and the text only tells of it. */
  file?: Blob | undefined;
}

export const BLANK: Work = {
  name: "untitled",
  language: "kao",
  text: "",
  input: "",
  cellBits: 8,
  eof: "zero",
  arguments: "",
  hasEscapes: false,
  breakpoints: [],
  lineEnd: "\n",
  isRecoded: false,
};

/** A name may have been given with its extension. */
export function stemOf({ name, language }: Work): string {
  return name.replace(new RegExp(`(?<=.)\\.${language}$`, "i"), "");
}

export function fileName(work: Work, extension: string = work.language): string {
  return `${stemOf(work)}.${extension}`;
}

/** Its arguments, split at white space as a shell would, and with its two kinds of quote. */
export function wordsOf(work: Work): string[] {
  const found = work.arguments.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return found.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

export function lineEndOf(text: string): Work["lineEnd"] {
  return oneOf(LINE_ENDS, /\r\n?|\n/.exec(text)?.[0] ?? "\n");
}

export class NewerFormat extends Error {}

export function oneOf<T>(choices: readonly T[], value: unknown): T {
  const found = choices.find((choice) => choice === value);
  if (found === undefined) throw new TypeError("not one of the choices");
  return found;
}

function text(value: unknown): string {
  if (typeof value !== "string") throw new TypeError("not text");
  return value;
}

export function serialize(work: Work): string {
  return JSON.stringify({ version: VERSION, ...work });
}

export function deserialize(json: string): Work {
  const fields = JSON.parse(json) as Record<string, unknown>;
  if (typeof fields.version === "number" && fields.version > VERSION) throw new NewerFormat();
  oneOf([VERSION], fields.version);
  return {
    name: text(fields.name).slice(0, 40),
    language: oneOf(LANGUAGES, fields.language),
    text: text(fields.text),
    input: text(fields.input),
    cellBits: oneOf(CELL_BITS, fields.cellBits),
    eof: oneOf(EOFS, fields.eof),
    arguments: text(fields.arguments ?? ""),
    hasEscapes: fields.hasEscapes === true,
    breakpoints: Array.isArray(fields.breakpoints) ? fields.breakpoints.filter((place): place is number => Number.isInteger(place)) : [],
    lineEnd: oneOf(LINE_ENDS, fields.lineEnd ?? "\n"),
    isRecoded: fields.isRecoded === true,
  };
}
