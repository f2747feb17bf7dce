/** From a file to a program. */

import { decode } from "../generated/kaotrans";
import { size } from "../wording";
import { BLANK, LANGUAGES, lineEndOf, oneOf, type Work } from "./work";

const LARGEST_EDITED = 4e6;
const LARGEST_FILE = 256 << 20;
/** Of a file that is too large to edit, so much is shown. */
const SHOWN_BYTES = 4000;

export function isNamedAsProgram({ name }: File): boolean {
  return decode(name, new Uint8Array()).language !== undefined;
}

/** Also says whether anything shows its language. */
export async function programOf(file: File): Promise<[Work, boolean]> {
  if (file.size > LARGEST_FILE) throw new Error("it is too large for the page; use the command line");
  const bytes = new Uint8Array(await file.arrayBuffer());
  const isLarge = file.size > LARGEST_EDITED;
  const { text, language } = decode(file.name, isLarge ? bytes.subarray(0, SHOWN_BYTES) : bytes);
  const named: Work = { ...BLANK, name: file.name.replace(/(?<=.)\.[^.]*$/, "").slice(0, 40), language: oneOf([...LANGUAGES, "wasm"] as const, language ?? "kao") };
  if (isLarge || language === "wasm") {
    const about = `${file.name} (${size(file.size)}) ${language === "wasm" ? "is a module of WebAssembly" : "is too large to edit"}. It can be run and translated. The browser keeps no copy of it.`;
    return [{ ...named, text: language === "wasm" ? about : `${about}\n\n${text}…`, file: new Blob([bytes]) }, language !== undefined];
  }
  const isRecoded = new TextDecoder().decode(bytes) !== text;
  return [{ ...named, text: text.replace(/\r\n?/g, "\n"), lineEnd: lineEndOf(text), isRecoded }, language !== undefined];
}
