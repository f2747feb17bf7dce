/** The calls in progress, and the variables of one of them. */

import { element, make } from "../dom";
import { counted } from "../wording";
import type { Client } from "../workers/client";
import type { Variable } from "../workers/protocol";

const FIRST_CALLS = 30;

export class WatchPanel {
  private readonly panel = element("watch", HTMLElement);
  private readonly list = element("variables", HTMLElement);
  /** A variable is known by its path, so that it stays open and chosen from step to step. */
  private readonly opened = new Set<string>();
  private chosen: string | undefined;
  private mostCalls = FIRST_CALLS;
  private request = 0;

  /** With the cells of the chosen variable, or with nothing once there is none. */
  onChoose: (cells: number[] | undefined) => void = () => undefined;

  reset(): void {
    [this.panel.hidden, this.chosen, this.mostCalls] = [true, undefined, FIRST_CALLS];
    this.request++;
  }

  /** Within a statement the variables are in flux, so those from its start stay, dimmed. */
  async show(client: Client, depth: number, selected = 0): Promise<void> {
    this.panel.inert = depth === 0;
    if (depth === 0) return;
    const request = ++this.request;
    // The outermost is always there.
    const indices = Array.from({ length: Math.min(depth, this.mostCalls) }, (_, index) => (index === this.mostCalls - 1 ? depth - 1 : index));
    const [calls, variables] = await Promise.all([client.call("calls", indices), client.call("variables", selected, [...this.opened])]);
    if (request !== this.request) return;
    const again = (call: number): Promise<void> => this.show(client, depth, call);
    const buttons = calls.map(({ name, line }, at) => {
      const button = make("button", "", `${name}:${line.toString()}`);
      button.ariaPressed = String(indices[at] === selected);
      button.addEventListener("click", () => void again(indices[at] ?? 0));
      return button;
    });
    if (depth > this.mostCalls) {
      const more = make("button", "quiet", `… ${counted(depth - this.mostCalls, "more call")}`);
      more.addEventListener("click", () => {
        this.mostCalls *= 2;
        void again(selected);
      });
      buttons.splice(-1, 0, more);
    }
    const isC = Boolean(calls[0]?.name);
    element("calls", HTMLElement).replaceChildren(...(isC ? buttons : []));
    this.panel.hidden = false;
    const firstGlobal = isC ? variables.find(({ path }) => path.startsWith("global/")) : undefined;
    const rows = variables.flatMap((variable) => [...(variable === firstGlobal ? [make("h3", "", "Globals")] : []), this.row(variable, variables, () => again(selected))]);
    this.list.replaceChildren(...rows);
    const cells = variables.find(({ path }) => path === this.chosen)?.cells;
    this.onChoose(cells?.length ? cells : undefined);
  }

  private row({ path, name, typeName, value, address, canOpen }: Variable, all: Variable[], again: () => Promise<void>): HTMLElement {
    const steps = path.split("/");
    const [isWhole, isGlobal] = [steps.length === 2, steps[0] === "global"];
    const isResult = isWhole && steps[0] === "returned";
    const isHidden = isWhole && isGlobal && all.some((other) => other.path === `local/${name}`);
    const label = isResult ? `${name || "the call"} returned` : name;
    const remark = isHidden ? `${typeName}, hidden by a local` : typeName;
    const row = make("button", isResult ? "variable result" : "variable", make("b", "", label), make("span", "value", value), make("span", "quiet", remark));
    if (address && !isResult) row.append(make("span", "address", `0x${address.toString(16)}`));
    row.title = [label, value, remark].filter(Boolean).join("\n");
    row.style.paddingLeft = `${(steps.length - 1).toString()}em`;
    row.dataset.path = path;
    row.ariaCurrent = String(path === this.chosen);
    if (canOpen) row.ariaExpanded = String(this.opened.has(path));
    row.addEventListener("click", () => {
      const closes = canOpen ? this.opened.delete(path) : path === this.chosen;
      this.chosen = closes ? undefined : path;
      if (canOpen && !closes) this.opened.add(path);
      void again().then(() => [...this.list.querySelectorAll("button")].find(({ dataset }) => dataset.path === path)?.focus());
    });
    return row;
  }
}
