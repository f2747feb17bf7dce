/** Colours, explanations and completions. The library finds the commands. */

import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { c } from "@codemirror/legacy-modes/mode/clike";
import type { Extension, Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, hoverTooltip, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

import { make } from "../dom";
import { faces, tokens } from "../generated/kaotrans";
import type { Language } from "../store/work";

/** No command is longer than this, so a stretch of a long line needs no more context. */
const CONTEXT = 200;

export interface Token {
  from: number;
  to: number;
  kind: string;
  name: string;
  meaning: string;
}

export function tokensIn(text: string, language: Language, start = 0): Token[] {
  return tokens(text, language).map((token) => {
    const { from, to, kind, name, meaning } = token;
    token.free();
    return { from: start + from, to: start + to, kind, name, meaning };
  });
}

function tokensAround(doc: Text, language: Language, from: number, to: number): Token[] {
  const start = Math.max(doc.lineAt(from).from, from - CONTEXT);
  return tokensIn(doc.sliceString(start, Math.min(doc.lineAt(to).to, to + CONTEXT)), language, start);
}

/** The command at a place, or else the next on its line. */
export function tokenFrom(doc: Text, language: Language, place: number): Token | undefined {
  return tokensAround(doc, language, place, place).find((token) => token.to > place);
}

function colours(language: Language): Extension {
  const mark = (view: EditorView): DecorationSet =>
    Decoration.set(
      view.visibleRanges
        .flatMap(({ from, to }) =>
          tokensAround(view.state.doc, language, from, to).filter((token) => token.to > from && token.from < to),
        )
        .map(({ from, to, kind }) => Decoration.mark({ class: kind }).range(from, to)),
      true,
    );
  return ViewPlugin.define(
    (view) => ({
      marks: mark(view),
      update(update: ViewUpdate): void {
        if (update.docChanged || update.viewportChanged) this.marks = mark(update.view);
      },
    }),
    { decorations: (plugin) => plugin.marks },
  );
}

function explanations(language: Language): Extension {
  return hoverTooltip((view, place, side) => {
    const under = side < 0 ? Math.max(0, place - 1) : place;
    const token = tokenFrom(view.state.doc, language, under);
    if (!token || token.from > under) return null;
    const dom = make("div", "explanation", make("b", token.kind, token.name), `: ${token.meaning}`);
    return { pos: token.from, end: token.to, above: true, create: () => ({ dom }) };
  });
}

/** Present for every language: CodeMirror's timers fail if it is taken away while they run. */
export function completions(language: Language): Extension {
  if (language !== "kao" && language !== "kasm") return autocompletion({ override: [] });
  const options = faces().map(({ word, kaomoji }) => ({
    label: word,
    detail: kaomoji,
    apply: `${language === "kao" ? kaomoji : word} `,
  }));
  const offer = (context: CompletionContext): CompletionResult | null => {
    const word = context.matchBefore(context.explicit ? /[a-z]*/i : /[a-z]{2,}/i);
    if (!word || context.matchBefore(/(\/\/|#).*/)) return null;
    // A word that is whole needs nothing more, and Enter should then end the line.
    const fits = (label: string): boolean =>
      label.startsWith(word.text.toLowerCase()) && (language === "kao" || label !== word.text);
    // Some faces end in a letter, which is not part of a word typed right after.
    const before = tokenFrom(context.state.doc, language, word.from);
    if (language === "kao" && before && before.from < word.from) {
      [word.from, word.text] = [before.to, word.text.slice(before.to - word.from)];
    }
    return { from: word.from, options: options.filter(({ label }) => fits(label)), filter: false };
  };
  return autocompletion({ override: [offer], icons: false, interactionDelay: 0 });
}

export function highlighting(language: Language | undefined): Extension {
  if (language === undefined) return [];
  if (language === "c") return [StreamLanguage.define(c), syntaxHighlighting(classHighlighter)];
  const classes = language === "kao" ? "commented faces" : "commented";
  return [colours(language), explanations(language), EditorView.contentAttributes.of({ class: classes })];
}
