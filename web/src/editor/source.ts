/** The editor of the source, with its palette and its list of problems. */

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, placeholder } from "@codemirror/view";

import { element, make } from "../dom";
import { faces } from "../generated/kaotrans";
import type { Language, Work } from "../store/work";
import type { Problem, Span } from "../workers/protocol";
import { breakpointPlaces, debugging, showCurrent, toggleBreakpoint } from "./debugging";
import { drawnApart, highlighting, tokenFrom, tokensIn } from "./language";
import { bringIntoView, costGutter, light, linking, showCosts } from "./linking";
import { completions } from "./words";

/** So many programs keep their undo history while another is open. */
const MOST_REMEMBERED = 20;

export class SourceEditor {
  private view = new EditorView();
  private readonly palette = element("palette", HTMLElement);
  private readonly support = new Compartment();
  private language: Language = "kao";
  private readonly remembered = new Map<string, EditorState>();
  /** The key of the draft that is open, once it has one. */
  draftKey: string | undefined;
  onEdit: (text: string) => void = () => undefined;
  onBreakpoints: () => void = () => undefined;
  onPoint: (span: Span | undefined) => void = () => undefined;

  constructor() {
    for (const { word, kaomoji } of faces()) {
      const [token] = tokensIn(kaomoji, "kao");
      const key = make("button", token?.kind ?? "", Object.assign(make("span", "", ...drawnApart(kaomoji)), { ariaHidden: "true" }), make("small", "", word));
      key.title = token?.meaning ?? "";
      key.addEventListener("click", (event) => {
        this.insert(this.language === "kao" ? kaomoji : word);
        // From the keyboard, the next key is likely to be another of the palette's.
        if (event.detail > 0) this.view.focus();
      });
      this.palette.append(key);
    }
  }

  /** Returns the text as the editor holds it, with one kind of line end. */
  open({ text, language, breakpoints, file }: Work, draftKey: string | undefined): string {
    const extensions = [
      history(),
      // Ctrl+Enter runs the program, and Tab leaves the editor.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
      highlightSpecialChars(),
      placeholder("Write a program here. In KaoLang, type a word such as nand, and Enter, to get its face."),
      debugging((line) => this.toggleLine(line)),
      costGutter,
      linking((place) => this.onPoint(place === undefined ? undefined : this.unitAt(place))),
      this.support.of([]),
      EditorView.lineWrapping,
      EditorState.readOnly.of(file !== undefined),
      EditorView.contentAttributes.of({ "aria-label": "Source", tabindex: "0" }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) this.onEdit(update.state.doc.toString());
      }),
    ];
    const fresh = EditorState.create({ doc: text, extensions });
    if (this.draftKey) this.remembered.set(this.draftKey, this.view.state);
    const earlier = this.remembered.get(draftKey ?? "");
    const oldest = [...this.remembered.keys()].slice(0, -MOST_REMEMBERED);
    for (const key of [...oldest, draftKey ?? ""]) this.remembered.delete(key);
    this.draftKey = draftKey;
    // A new state in the old view would leave Android's keyboard with the old text.
    this.view.destroy();
    this.view = new EditorView({ parent: element("editor", HTMLElement), state: earlier?.doc.eq(fresh.doc) ? earlier : fresh });
    this.setLanguage(language);
    this.breakAt(breakpoints);
    this.showProblems([]);
    return this.view.state.doc.toString();
  }

  setLanguage(language: Language): void {
    this.language = language;
    this.palette.hidden = language !== "kao" && language !== "kasm";
    const support: Extension = [highlighting(language), completions(language)];
    this.view.dispatch({ effects: this.support.reconfigure(support) });
  }

  showProblems(problems: Problem[]): void {
    // The text of a file that cannot be edited is not the program's.
    const marks = (this.view.state.readOnly ? [] : problems).map(({ from, to, isError, message, help }) => ({
      from,
      to,
      severity: isError ? ("error" as const) : ("warning" as const),
      message: help ? `${message}\n${help}` : message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, marks));
    const entries = problems.map(({ from, line, isError, message, help }) => {
      const text = `${line > 0 && this.language !== "wasm" ? `Line ${line.toString()}: ` : ""}${message}${help ? ` (${help})` : ""}`;
      const entry = make("button", isError ? "error" : "warning", text);
      entry.addEventListener("click", () => {
        this.view.dispatch({ selection: { anchor: Math.min(from, this.view.state.doc.length) }, scrollIntoView: true });
        this.view.focus();
      });
      return make("li", "", entry);
    });
    element("problems", HTMLElement).replaceChildren(...entries);
  }

  /** What steps and links go by: the command at or after a place, or in C its line. */
  unitAt(place: number): Span | undefined {
    const { doc } = this.view.state;
    if (place > doc.length) return undefined;
    if (this.language !== "c") {
      const token = tokenFrom(doc, this.language, place);
      // A macro of the program's own is no token.
      const mayBeMacro = this.language === "kasm" && !(token && token.from <= place);
      return (mayBeMacro ? this.view.state.wordAt(place) : null) ?? token;
    }
    const { from, to, text } = doc.lineAt(place);
    return text.trim() === "" ? undefined : { from: from + text.search(/\S/), to };
  }

  showCurrent(place: number | undefined): void {
    const unit = place === undefined ? undefined : this.unitAt(place);
    this.view.dispatch({ effects: showCurrent.of(unit) });
    if (!unit) return;
    bringIntoView(this.view, unit.from);
    requestAnimationFrame(() => this.uncover(unit.from));
  }

  /** On a phone the machine lies over the foot of the page. */
  private uncover(place: number): void {
    const machine = element("machine-panel", HTMLElement);
    if (getComputedStyle(machine).position !== "sticky") return;
    const bottom = this.view.coordsAtPos(Math.min(place, this.view.state.doc.length))?.bottom ?? 0;
    const covered = bottom + this.view.defaultLineHeight - machine.getBoundingClientRect().top;
    if (covered > 0) scrollBy(0, covered);
  }

  light(unit: Span | undefined, reveals: boolean): void {
    this.view.dispatch({ effects: light.of(unit ? [unit] : []) });
    if (unit && reveals) bringIntoView(this.view, unit.from);
  }

  showCosts(costs: Map<number, number>): void {
    this.view.dispatch({ effects: showCosts.of(this.language === "c" ? costs : new Map<number, number>()) });
  }

  /** The places of Brainfuck's `#`. */
  hashes(): number[] {
    return this.language === "bf" ? Array.from(this.view.state.doc.toString().matchAll(/#/g), ({ index }) => index) : [];
  }

  breakpoints(): number[] {
    return breakpointPlaces(this.view.state);
  }

  breakpointLines(): number[] {
    return this.breakpoints().map((place) => this.view.state.doc.lineAt(place).number);
  }

  breakOnLines(lines: number[]): void {
    this.breakAt(lines.map((line) => this.view.state.doc.line(line).from));
    this.onBreakpoints();
  }

  /** In place of those that there are. */
  private breakAt(places: number[]): void {
    const { length } = this.view.state.doc;
    const commands = [...new Set(places)].flatMap((place) => (place >= 0 && place < length ? (this.unitAt(place) ?? []) : []));
    const cleared = toggleBreakpoint.of({ within: { from: 0, to: length + 1 }, command: undefined });
    this.view.dispatch({ effects: [cleared, ...commands.map((command) => toggleBreakpoint.of({ within: command, command }))] });
  }

  /** Returns whether there is a command to put one on. */
  toggleBreakpoint(): boolean {
    const cursor = this.view.state.selection.main.from;
    const command = this.unitAt(cursor) ?? this.unitAt(Math.max(0, cursor - 1));
    if (!command) return false;
    this.view.dispatch({ effects: toggleBreakpoint.of({ within: command, command }) });
    this.onBreakpoints();
    return true;
  }

  private toggleLine(line: Span): void {
    const command = this.unitAt(line.from);
    this.view.dispatch({ effects: toggleBreakpoint.of({ within: line, command }) });
    this.onBreakpoints();
  }

  private insert(command: string): void {
    const { state } = this.view;
    if (state.readOnly) return;
    const outside = (place: number): number => {
      const token = this.language === "kao" ? tokenFrom(state.doc, "kao", place) : undefined;
      return token && token.from < place ? token.to : place;
    };
    const [from, to] = [outside(state.selection.main.from), outside(state.selection.main.to)];
    const insert = `${/\S/.test(state.sliceDoc(Math.max(0, from - 1), from)) ? " " : ""}${command} `;
    this.view.dispatch({ changes: { from, to, insert }, selection: { anchor: from + insert.length }, scrollIntoView: true });
  }
}
