/** The sizes of the panes. */

import { button, element } from "../dom";

const [LEAST, MOST, KEY_STEP] = [15, 85, 5];
/** The buttons that fill the window, and their panes. */
const FILLERS: Record<string, string> = { fill: "console", "fill-machine": "machine" };

function divider(id: "columns" | "rows", first: number): void {
  const bar = element(id, HTMLElement);
  const main = bar.parentElement ?? bar;
  let percent = first;
  const moveTo = (wanted: number): void => {
    percent = Math.min(MOST, Math.max(LEAST, Math.round(wanted)));
    bar.ariaValueNow = percent.toString();
    main.style.setProperty(`--${id}`, `${percent.toString()}%`);
  };
  bar.addEventListener("pointerdown", (event) => {
    bar.setPointerCapture(event.pointerId);
    event.preventDefault();
  });
  bar.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
    const { left, top, width, height } = main.getBoundingClientRect();
    if (bar.hasPointerCapture(pointerId)) moveTo(100 * (id === "columns" ? (clientX - left) / width : (clientY - top) / height));
  });
  bar.addEventListener("keydown", ({ key }) => {
    if (key === "ArrowLeft" || key === "ArrowUp") moveTo(percent - KEY_STEP);
    if (key === "ArrowRight" || key === "ArrowDown") moveTo(percent + KEY_STEP);
  });
  moveTo(first);
}

/** With one pane, or with all of them again. */
export function fill(pane: string | undefined): void {
  if (pane) document.body.dataset.filled = pane;
  else delete document.body.dataset.filled;
  for (const [id, own] of Object.entries(FILLERS)) element(id, HTMLElement).ariaPressed = String(own === pane);
}

export function arrangePanes(): void {
  divider("columns", 55);
  divider("rows", 52);
  for (const id of Object.keys(FILLERS)) button(id, () => fill(document.body.dataset.filled === FILLERS[id] ? undefined : FILLERS[id]));
  const showHelp = (): void => element("help", HTMLDialogElement).showModal();
  element("show-help", HTMLElement).addEventListener("click", (event) => {
    event.preventDefault();
    showHelp();
  });
  // This listens before the shelf does, which would take the address for a program.
  const followAddress = (event?: HashChangeEvent): void => {
    if (location.hash !== "#help") return;
    event?.stopImmediatePropagation();
    history.replaceState(null, "", event?.oldURL ?? location.pathname + location.search);
    showHelp();
  };
  addEventListener("hashchange", followAddress);
  followAddress();
}
