/** Lights up what belongs to the place that the user points at. */

import { type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, gutter, GutterMarker } from "@codemirror/view";

import { counted } from "../wording";
import type { Span } from "../workers/protocol";

export const light = StateEffect.define<Span[]>();
/** How many commands each line became. */
export const showCosts = StateEffect.define<Map<number, number>>();

const lit = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, transaction) {
    const spans = transaction.effects.find((effect) => effect.is(light))?.value;
    const mark = Decoration.mark({ class: "linked" });
    if (!spans) return transaction.docChanged ? Decoration.none : marks;
    const within = spans.filter(({ from, to }) => from < to && to <= transaction.newDoc.length);
    return Decoration.set(within.map(({ from, to }) => mark.range(from, to)), true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** The mouse points, and so does the cursor, for a keyboard or a finger. */
export function linking(onPoint: (place: number | undefined) => void): Extension {
  return [
    lit,
    EditorView.domEventHandlers({
      mousemove: ({ clientX: x, clientY: y }, view) => onPoint(view.posAtCoords({ x, y }) ?? undefined),
      mouseleave: () => onPoint(undefined),
    }),
    EditorView.updateListener.of(({ selectionSet, docChanged, state }) => {
      if (selectionSet && !docChanged) queueMicrotask(() => onPoint(state.selection.main.head));
    }),
  ];
}

/** Only the editor scrolls: on a phone, the user may be watching something else. */
export function bringIntoView(view: EditorView, place: number): void {
  const { scrollDOM } = view;
  const line = view.lineBlockAt(place);
  const top = line.top + (line.height * (place - line.from)) / Math.max(line.length, 1);
  if (top < scrollDOM.scrollTop || top > scrollDOM.scrollTop + scrollDOM.clientHeight - view.defaultLineHeight) {
    scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
  }
  // Where it stands across its line is known only once that line is drawn.
  view.requestMeasure({
    read: () => (view.coordsAtPos(Math.min(place, view.state.doc.length))?.left ?? NaN) - scrollDOM.getBoundingClientRect().left,
    write(left) {
      if (left < 0 || left > scrollDOM.clientWidth / 2) scrollDOM.scrollLeft += left - scrollDOM.clientWidth / 8;
    },
  });
}

class Cost extends GutterMarker {
  constructor(private readonly commands: number) {
    super();
  }

  override toDOM(): Node {
    const title = counted(this.commands, "command");
    return Object.assign(document.createElement("span"), { textContent: this.commands.toLocaleString("en"), title });
  }
}

const costs = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(markers, { effects, newDoc, changes }) {
    const given = effects.find((effect) => effect.is(showCosts))?.value;
    if (!given) return markers.map(changes);
    const lines = [...given].filter(([line]) => line <= newDoc.lines);
    return RangeSet.of(lines.map(([line, commands]) => new Cost(commands).range(newDoc.line(line).from)), true);
  },
});

export const costGutter: Extension = [costs, gutter({ class: "costs", markers: ({ state }) => state.field(costs) })];
