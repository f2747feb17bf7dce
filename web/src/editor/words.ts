/** Completions: from a command's word to its face. */

import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { type EditorState, type Extension, Prec } from "@codemirror/state";
import { type EditorView, keymap } from "@codemirror/view";

import { faces } from "../generated/kaotrans";
import type { Language } from "../store/work";

/** A line is looked at for so far before the cursor. */
const CONTEXT = 400;

/** The word that ends at a place, unless it is part of a comment or of prose. */
function wordBefore(state: EditorState, place: number, language: Language): string | undefined {
  let before = state.sliceDoc(Math.max(state.doc.lineAt(place).from, place - CONTEXT), place);
  // Some faces end in a letter, which is not part of a word typed right after.
  const all = faces();
  for (const { kaomoji } of all) before = before.replaceAll(kaomoji, " ");
  const earlier = before.split(/\s+/);
  const word = earlier.pop() ?? "";
  const isCommand = (other: string): boolean => /^\d*$/.test(other) || all.some((face) => face.word === other);
  const isCode = language === "kao" ? earlier.every(isCommand) : !/\/\/|#/.test(before);
  return isCode && /^[a-z]*$/i.test(word) ? word : undefined;
}

/** At once, since the list of completions comes too late for quick typing. */
function replaceWholeWord(view: EditorView): boolean {
  const { head, empty } = view.state.selection.main;
  const word = wordBefore(view.state, head, "kao")?.toLowerCase();
  const face = faces().find((candidate) => candidate.word === word);
  if (!face || !empty) return false;
  const [from, insert] = [head - face.word.length, `${face.kaomoji} `];
  view.dispatch({ changes: { from, to: head, insert }, selection: { anchor: from + insert.length }, userEvent: "input.complete" });
  return true;
}

/** Present for every language: CodeMirror's timers fail if it is taken away while they run. */
export function completions(language: Language): Extension {
  if (language !== "kao" && language !== "kasm") return autocompletion({ override: [] });
  const options = faces().map(({ word, kaomoji }) => ({ label: word, detail: kaomoji, apply: `${language === "kao" ? kaomoji : word} ` }));
  const offer = ({ state, pos, explicit }: CompletionContext): CompletionResult | null => {
    const word = wordBefore(state, pos, language);
    if (word === undefined || (word.length < 2 && !explicit)) return null;
    // A word that is whole needs nothing more, and Enter should then end the line.
    const fits = (label: string): boolean => label.startsWith(word.toLowerCase()) && (language === "kao" || label !== word);
    return { from: pos - word.length, options: options.filter(({ label }) => fits(label)), filter: false };
  };
  const enter = Prec.highest(keymap.of(language === "kao" ? [{ key: "Enter", run: replaceWholeWord }] : []));
  return [enter, autocompletion({ override: [offer], icons: false, interactionDelay: 0 })];
}
