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
    const mark = Decoration.mark({ class: "linked", inclusive: true });
    if (!spans) return transaction.docChanged ? Decoration.none : marks;
    const within = spans.filter(({ from, to }) => from < to && to <= transaction.newDoc.length);
    return Decoration.set(within.map(({ from, to }) => mark.range(from, to)), true);
  },
  provide: (field) => EditorView.outerDecorations.from(field),
});

/** The mouse points, and so does the cursor, for a keyboard or a finger. */
export function linking(onPoint: (place: number | undefined) => void): Extension {
  return [
    lit,
    scrollsAlone,
    EditorView.domEventHandlers({
      mousemove: ({ clientX: x, clientY: y }, view) => {
        const found = view.posAndSideAtCoords({ x, y });
        // Over the right half of a character, the nearest place is the one after it.
        onPoint(found ? Math.max(0, found.pos - Number(found.assoc < 0)) : undefined);
      },
      mouseleave: () => onPoint(undefined),
    }),
    EditorView.updateListener.of(({ selectionSet, docChanged, state }) => {
      if (selectionSet && !docChanged) queueMicrotask(() => onPoint(state.selection.main.head));
    }),
  ];
}

export function bringIntoView(view: EditorView, place: number): void {
  view.dispatch({ effects: EditorView.scrollIntoView(place, { y: "center" }) });
}

/** For `bringIntoView`, only the editor scrolls: on a phone, the user may be watching something else. */
const scrollsAlone = EditorView.scrollHandler.of((view, { head }, { y }) => {
  if (y !== "center") return false;
  const { scrollDOM } = view;
  const line = view.lineBlockAt(head);
  const isFar = line.bottom < scrollDOM.scrollTop || line.top > scrollDOM.scrollTop + scrollDOM.clientHeight;
  if (isFar) scrollDOM.scrollTop = line.top + (line.height * (head - line.from)) / Math.max(line.length, 1) - scrollDOM.clientHeight / 3;
  // Where it stands within its line is known only once that line is drawn.
  view.requestMeasure({
    read: () => [view.coordsAtPos(Math.min(head, view.state.doc.length)), scrollDOM.getBoundingClientRect()] as const,
    write([place, { left, top, width, height }]) {
      if (!place) return;
      if (place.top < top || place.bottom > top + height) scrollDOM.scrollTop += place.top - top - height / 3;
      if (place.left < left || place.left > left + width / 2) scrollDOM.scrollLeft += place.left - left - width / 8;
    },
  });
  return true;
});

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
