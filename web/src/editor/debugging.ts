/** Breakpoints, and the mark on the command that runs next. */

import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, gutter, GutterMarker, lineNumbers } from "@codemirror/view";

import type { Span } from "../workers/protocol";

/** Clears the breakpoints in `within`, or if it has none, sets one on `command`. */
export const toggleBreakpoint = StateEffect.define<{ within: Span; command: Span | undefined }>();
export const showCurrent = StateEffect.define<Span | undefined>();

const breakpoints = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, transaction) {
    let marks = old.map(transaction.changes);
    for (const effect of transaction.effects) {
      if (!effect.is(toggleBreakpoint)) continue;
      const { within, command } = effect.value;
      const others = marks.update({ filter: (from) => from < within.from || from >= within.to });
      const add = command ? [Decoration.mark({ class: "breakpoint" }).range(command.from, command.to)] : [];
      marks = others.size < marks.size ? others : marks.update({ add });
    }
    return marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});

const current = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, transaction) {
    const effect = transaction.effects.find((candidate) => candidate.is(showCurrent));
    if (!effect) return marks.map(transaction.changes);
    const span = effect.value;
    return Decoration.set(span ? [Decoration.mark({ class: "current" }).range(span.from, span.to)] : []);
  },
  provide: (field) => EditorView.decorations.from(field),
});

class Dot extends GutterMarker {
  override toDOM(): Node {
    return document.createTextNode("●");
  }
}

export function breakpointPlaces(state: EditorState): number[] {
  const places = [];
  for (const cursor = state.field(breakpoints).iter(); cursor.value; cursor.next()) places.push(cursor.from);
  return places;
}

export function debugging(toggleLine: (line: Span) => void): Extension {
  const dot = new Dot();
  const domEventHandlers = { click: (_view: EditorView, line: Span) => (toggleLine(line), true) };
  const markers = ({ state }: EditorView): RangeSet<GutterMarker> => {
    const lines = new Set(breakpointPlaces(state).map((place) => state.doc.lineAt(place).from));
    return RangeSet.of([...lines].map((line) => dot.range(line)));
  };
  return [breakpoints, current, gutter({ class: "breakpoints", markers, domEventHandlers }), lineNumbers({ domEventHandlers })];
}
