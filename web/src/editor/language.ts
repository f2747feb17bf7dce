/** Colours, explanations and brackets. The library finds the commands. */

import { bracketMatching, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { c } from "@codemirror/legacy-modes/mode/clike";
import type { Extension, Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, hoverTooltip, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

import { make } from "../dom";
import { tokens } from "../generated/kaotrans";
import type { Language } from "../store/work";

/** No command is longer than this, so a stretch of a long line needs no more context. */
const CONTEXT = 200;
const FARTHEST_PARTNER = 50_000;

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

/** WebKit draws nothing for the writing hand and its variation selector together, unless it has coloured emoji. */
export function drawnApart(face: string): string[] {
  return face.split(/(?=\ufe0f)/);
}

function colours(language: Language): Extension {
  const mark = (view: EditorView): DecorationSet =>
    Decoration.set(
      view.visibleRanges
        .flatMap(({ from, to }) =>
          tokensAround(view.state.doc, language, from, to).filter((token) => token.to > from && token.from < to),
        )
        .flatMap(({ from, to, kind }) => {
          const [first = "", rest] = drawnApart(view.state.sliceDoc(from, to));
          return [Decoration.mark({ class: kind }).range(from, to), ...(rest ? [Decoration.mark({}).range(from, from + first.length)] : [])];
        }),
      true,
    );
  return ViewPlugin.define(
    (view) => ({
      marks: mark(view),
      update(update: ViewUpdate): void {
        if (update.docChanged || update.viewportChanged) this.marks = mark(update.view);
      },
    }),
    {
      decorations: (plugin) => plugin.marks,
      // To the cursor and to Backspace, a face is one character.
      provide: (plugin) => (language === "kao" ? EditorView.atomicRanges.of((view) => view.plugin(plugin)?.marks ?? Decoration.none) : []),
    },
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

/** The loop's command at the cursor, and its partner. */
function partners({ state }: EditorView, language: Language): DecorationSet {
  const { head } = state.selection.main;
  const depthOf = ({ name }: Token): number => Number(["loop", "["].includes(name)) - Number(["end", "]"].includes(name));
  const own = tokensAround(state.doc, language, head, head).findLast((token) => token.from <= head && head <= token.to && depthOf(token) !== 0);
  if (!own) return Decoration.none;
  const isOpen = depthOf(own) > 0;
  const [from, to] = isOpen ? [own.from, Math.min(state.doc.length, head + FARTHEST_PARTNER)] : [Math.max(0, head - FARTHEST_PARTNER), own.to];
  const between = tokensIn(state.sliceDoc(from, to), language, from);
  let depth = 0;
  const partner = (isOpen ? between : between.reverse()).find((token) => (depth += depthOf(token)) === 0);
  const mark = Decoration.mark({ class: "cm-matchingBracket" });
  return Decoration.set(partner ? [own, partner].map((token) => mark.range(token.from, token.to)) : [], true);
}

function brackets(language: Language): Extension {
  return ViewPlugin.define(
    () => ({
      marks: Decoration.none,
      update(update: ViewUpdate): void {
        if (update.docChanged || update.selectionSet) this.marks = partners(update.view, language);
      },
    }),
    { decorations: (plugin) => plugin.marks },
  );
}

export function highlighting(language: Language | undefined): Extension {
  if (language === undefined) return [];
  if (language === "c") return [StreamLanguage.define(c), syntaxHighlighting(classHighlighter), bracketMatching()];
  const classes = language === "kao" ? "commented faces" : "commented";
  return [colours(language), explanations(language), brackets(language), EditorView.contentAttributes.of({ class: classes })];
}
