/** Shows a long run of one command as that command and a count. The text itself stays whole. */

import { Decoration, type DecorationSet, WidgetType } from "@codemirror/view";

import { make } from "../dom";
import { faces } from "../generated/kaotrans";
import type { Language } from "../store/work";
import type { Span } from "../workers/protocol";
import { drawnApart, tokensIn } from "./language";

class Run extends WidgetType {
  constructor(
    private readonly command: string,
    private readonly count: number,
    private readonly language: Language,
  ) {
    super();
  }

  override toDOM(): HTMLElement {
    const kind = tokensIn(this.command, this.language)[0]?.kind ?? "";
    return make("span", "run", make("span", kind, ...drawnApart(this.command)), make("small", "", `×${this.count.toLocaleString("en")}`));
  }

  override ignoreEvent(): boolean {
    return false;
  }
}

/** The commands, and how many of one are worth folding. */
function foldable(language: Language | undefined): [string[], number] | undefined {
  if (language === "kao") return [faces().map(({ kaomoji }) => kaomoji), 4];
  return language === "bf" ? [[..."<>+-"], 12] : undefined;
}

export function foldsOf(text: string, language: Language | undefined): DecorationSet {
  const [commands, fewest] = foldable(language) ?? [];
  if (!language || !commands || !fewest) return Decoration.none;
  const any = commands.map((command) => command.replace(/[()+]/g, "\\$&")).join("|");
  const runs = text.matchAll(new RegExp(`(${any})(?:\\s*\\1){${(fewest - 1).toString()},}`, "g"));
  const fold = ({ 0: run, 1: command = "", index }: RegExpExecArray): ReturnType<Decoration["range"]> =>
    Decoration.replace({ widget: new Run(command, run.split(command).length - 1, language) }).range(index, index + run.length);
  return Decoration.set(Array.from(runs, fold));
}

/** With all of each fold that it has a part of. */
export function widened({ from, to }: Span, folds: DecorationSet): Span {
  const whole = { from, to };
  folds.between(from + 1, to - 1, (start, end) => void Object.assign(whole, { from: Math.min(whole.from, start), to: Math.max(whole.to, end) }));
  return whole;
}
