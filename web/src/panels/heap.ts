/** A drawing of the calls and of the heap's objects, with an arrow for each pointer. */

import { element, make } from "../dom";
import type { Slot } from "../workers/protocol";

const SVG = "http://www.w3.org/2000/svg";
const BEND_PIXELS = 28;

interface Box {
  title: Slot;
  slots: Slot[];
}

const holds = ({ from, to }: Slot, address: number | undefined): boolean => address !== undefined && from <= address && address < to;

function boxesOf(slots: Slot[]): Box[] {
  const boxes: Box[] = [];
  for (const slot of slots) {
    if (slot.isTitle) boxes.push({ title: slot, slots: [] });
    else boxes.at(-1)?.slots.push(slot);
  }
  return boxes;
}

/** From the middle of a dot to the nearer side of what it points at. */
function arrow(from: DOMRect, to: DOMRect, origin: DOMRect): Element {
  const [x, y] = [from.x + from.width / 2 - origin.x, from.y + from.height / 2 - origin.y];
  const side = to.left > from.right ? -1 : 1;
  const [endX, endY] = [(side < 0 ? to.left : to.right) - origin.x, to.y + to.height / 2 - origin.y];
  const path = document.createElementNS(SVG, "path");
  path.setAttribute("d", ["M", x, y, "C", x + BEND_PIXELS, y, endX + side * BEND_PIXELS, endY, endX, endY, "m", 7 * side, -4, "l", -7 * side, 4, 7 * side, 4].join(" "));
  return path;
}

export function drawHeap(slots: Slot[]): void {
  const boxes = boxesOf(slots);
  const objectAt = (address: number | undefined): Box | undefined => boxes.find(({ title }) => holds(title, address));
  // An object's start is its title, and another address the line that has it.
  const targetOf = ({ pointee }: Slot): Slot | undefined =>
    slots.find((slot) => holds(slot, pointee) && (!slot.isTitle || slot.from === pointee)) ?? objectAt(pointee)?.title;
  const lines = new Map<Slot, HTMLElement>();
  const line = (slot: Slot): HTMLElement => {
    // An arrow says more than an address does, but not more than a text.
    const value = targetOf(slot) ? [slot.value.replace(/^0x\S+ ?(<.*)?/, ""), make("span", "dot", "●")] : [slot.value];
    const made = make("div", slot.isTitle ? "title" : "", make("span", "quiet", slot.name), make("span", "", ...value));
    lines.set(slot, made);
    return made;
  };
  // Each object stands to the right of the first box that leads to it.
  const placed = new Set<Box>();
  const tree = (box: Box): HTMLElement => {
    const children = [...new Set(box.slots.flatMap(({ pointee }) => objectAt(pointee) ?? []))].filter((child) => !placed.has(child));
    children.forEach((child) => placed.add(child));
    const own = make("div", box.title.to > 0 ? "box object" : "box", ...[box.title, ...box.slots].map(line));
    return make("div", "tree", own, make("div", "branches", ...children.map(tree)));
  };
  const drawing = make("div", "branches drawing", ...boxes.filter(({ title }) => title.to === 0).map(tree));
  element("heap", HTMLElement).replaceChildren(drawing);
  const arrows = document.createElementNS(SVG, "svg");
  arrows.ariaHidden = "true";
  for (const [slot, made] of lines) {
    const [dot, target] = [made.querySelector(".dot"), lines.get(targetOf(slot) ?? slot)];
    if (dot && target) arrows.append(arrow(dot.getBoundingClientRect(), target.getBoundingClientRect(), drawing.getBoundingClientRect()));
  }
  drawing.append(arrows);
}
