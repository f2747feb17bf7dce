/** The calls in progress, and the variables of one of them. */

import { element, make } from "../dom";
import type { Client } from "../workers/client";
import type { Snapshot, Variable } from "../workers/protocol";

const MOST_CALLS = 30;
const MOST_SUMMED_UP = 12;

export class WatchPanel {
  private readonly panel = element("watch", HTMLElement);
  /** A variable is known by its path, so that it stays open and chosen from step to step. */
  private readonly opened = new Set<string>();
  private chosen: string | undefined;
  private request = 0;

  /** With the cells of the chosen variable, or with nothing once there is none. */
  onChoose: (cells: number[] | undefined) => void = () => undefined;

  reset(): void {
    this.panel.hidden = true;
    this.chosen = undefined;
    this.request++;
  }

  /** Within a statement the variables are in flux, so those from its start stay, dimmed. */
  async show(client: Client, calls: Snapshot["calls"], selected = 0): Promise<void> {
    this.panel.inert = calls.length === 0;
    if (calls.length === 0) return;
    const request = ++this.request;
    const [locals, globals] = await Promise.all([client.call("variables", selected), client.call("variables", undefined)]);
    if (request !== this.request) return;
    const buttons = calls.slice(0, MOST_CALLS).map(({ name, line }, index) => {
      const button = make("button", "", `${name}:${line.toString()}`);
      button.ariaPressed = String(index === selected);
      button.addEventListener("click", () => void this.show(client, calls, index));
      return button;
    });
    const more = calls.length > MOST_CALLS ? [`and ${(calls.length - MOST_CALLS).toString()} more`] : [];
    element("calls", HTMLElement).replaceChildren(...(calls[0]?.name ? [...buttons, ...more] : []));
    this.panel.hidden = false;
    this.list([...locals, ...globals]);
  }

  private list(variables: Variable[]): void {
    const rows: HTMLElement[] = [];
    const paths: string[] = [];
    let cells: number[] | undefined;
    variables.forEach((variable, index) => {
      const { depth, name, typeName } = variable;
      paths.splice(depth, Infinity, `${paths[depth - 1] ?? ""}/${name}`);
      const path = paths[depth] ?? "";
      if (!paths.slice(0, depth).every((outer) => this.opened.has(outer))) return;
      const hasParts = (variables[index + 1]?.depth ?? 0) > depth;
      const value = variable.value || (hasParts ? summary(variables, index) : "");
      const row = make("button", "variable", make("b", "", name), make("span", "value", value), make("span", "quiet", typeName));
      row.style.paddingLeft = `${(depth + 0.5).toString()}em`;
      row.ariaCurrent = String(path === this.chosen);
      if (hasParts) row.ariaExpanded = String(this.opened.has(path));
      if (path === this.chosen) cells = variable.cells;
      const place = rows.push(row) - 1;
      row.addEventListener("click", () => {
        this.chosen = path === this.chosen ? undefined : path;
        if (this.chosen) this.opened.add(path);
        else this.opened.delete(path);
        this.list(variables);
        (element("variables", HTMLElement).children[place] as HTMLElement | undefined)?.focus();
      });
    });
    element("variables", HTMLElement).replaceChildren(...rows);
    this.onChoose(cells);
  }
}

function summary(variables: Variable[], index: number): string {
  const depth = variables[index]?.depth ?? 0;
  const parts = [];
  for (const part of variables.slice(index + 1)) {
    if (part.depth <= depth || parts.length > MOST_SUMMED_UP) break;
    if (part.depth === depth + 1) parts.push(parts.length === MOST_SUMMED_UP ? "…" : part.value || "{…}");
  }
  return `{${parts.join(", ")}}`;
}
