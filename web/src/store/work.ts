/** What is saved and shared. docs/playground.md describes the format. */

const VERSION = 1;

export const LANGUAGES = ["kao", "kasm", "bf", "owo", "c"] as const;
export const CELL_BITS = [8, 16, 32] as const;
export const EOFS = ["zero", "unchanged", "max"] as const;

export type Language = (typeof LANGUAGES)[number];
export type Target = Exclude<Language, "owo"> | "wasm";

export interface Work {
  name: string;
  language: Language;
  text: string;
  input: string;
  cellBits: (typeof CELL_BITS)[number];
  eof: (typeof EOFS)[number];
}

export const BLANK: Work = { name: "untitled", language: "kao", text: "", input: "", cellBits: 8, eof: "zero" };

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
  };
}
