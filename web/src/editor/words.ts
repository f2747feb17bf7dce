/** Completions: from a command's word to its face. */

import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { type EditorState, type Extension, Prec } from "@codemirror/state";
import { type EditorView, keymap } from "@codemirror/view";

import { faces } from "../generated/kaotrans";
import type { Language } from "../store/work";
import { tokensIn } from "./language";

/** A line is looked at for so far before the cursor. */
const CONTEXT = 2000;
const MOST_REPEATS = 1000;

const faceOf = (word: string): string | undefined => faces().find((face) => face.word === word.toLowerCase())?.kaomoji;

/** What has been typed since the last face, unless the line is a comment or prose. */
function typedBefore(state: EditorState, place: number, language: Language): string | undefined {
  const lineStart = state.doc.lineAt(place).from;
  const start = Math.max(lineStart, place - CONTEXT);
  const before = state.sliceDoc(start, place);
  if (language !== "kao") return /\/\/|#/.test(before) ? undefined : before;
  const tokens = tokensIn(before, "kao");
  const gaps = [...tokens, { from: before.length }].map(({ from }, index) => before.slice(tokens[index - 1]?.to ?? 0, from));
  // The first may have the end of a face that was cut in two.
  const words = gaps.slice(start > lineStart && tokens.length > 0 ? 1 : 0).join(" ").split(/\s+/);
  return words.slice(0, -1).every((word) => /^\d*$/.test(word) || faceOf(word)) ? gaps.at(-1) : undefined;
}

/** At once, since the list of completions comes too late for quick typing. A number repeats its word. */
function replaceWords(view: EditorView): boolean {
  const { head, empty } = view.state.selection.main;
  const typed = typedBefore(view.state, head, "kao")?.trimStart() ?? "";
  const spelled = ([, word = "", count = "1"]: RegExpExecArray): string => (Number(count) <= MOST_REPEATS ? `${faceOf(word) ?? ""} `.repeat(Number(count)) : "");
  const runs = Array.from(typed.matchAll(/(\S+)(?:\s+(\d+)(?!\S))?/g), spelled);
  if (!empty || runs.length === 0 || runs.some((run) => run.trim() === "")) return false;
  const [from, insert] = [head - typed.length, runs.join("")];
  view.dispatch({ changes: { from, to: head, insert }, selection: { anchor: from + insert.length }, userEvent: "input.complete", scrollIntoView: true });
  return true;
}

/** Present for every language: CodeMirror's timers fail if it is taken away while they run. */
export function completions(language: Language): Extension {
  if (language !== "kao" && language !== "kasm") return autocompletion({ override: [] });
  const options = faces().map(({ word, kaomoji }) => ({ label: word, detail: kaomoji, apply: `${language === "kao" ? kaomoji : word} ` }));
  const offer = ({ state, pos, explicit }: CompletionContext): CompletionResult | null => {
    const word = typedBefore(state, pos, language)?.match(/(?<!\S)[a-z]*$/i)?.[0];
    if (word === undefined || (word.length < 2 && !explicit)) return null;
    // A word that is whole needs nothing more, and Enter should then end the line.
    const fits = (label: string): boolean => label.startsWith(word.toLowerCase()) && (language === "kao" || label !== word);
    return { from: pos - word.length, options: options.filter(({ label }) => fits(label)), filter: false };
  };
  const enter = Prec.highest(keymap.of(language === "kao" ? [{ key: "Enter", run: replaceWords }] : []));
  return [enter, autocompletion({ override: [offer], icons: false, interactionDelay: 0 })];
}
