/** The editor of the source, with its palette and its list of problems. */

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, placeholder } from "@codemirror/view";

import { element, make } from "../dom";
import { faces } from "../generated/kaotrans";
import type { Language } from "../store/work";
import type { Problem } from "../workers/protocol";
import { breakpointPlaces, debugging, showCurrent, toggleBreakpoint } from "./debugging";
import { completions, highlighting, tokenFrom, tokensIn } from "./language";

export class SourceEditor {
  private readonly view = new EditorView({ parent: element("editor", HTMLElement) });
  private readonly palette = element("palette", HTMLElement);
  private readonly support = new Compartment();
  private language: Language = "kao";
  onEdit: (text: string) => void = () => undefined;
  onBreakpoints: () => void = () => undefined;

  constructor() {
    for (const { word, kaomoji } of faces()) {
      const [token] = tokensIn(kaomoji, "kao");
      const key = make("button", token?.kind ?? "", kaomoji, make("small", "", word));
      key.title = token?.meaning ?? "";
      key.setAttribute("aria-label", word);
      key.addEventListener("click", (event) => {
        this.insert(this.language === "kao" ? kaomoji : word);
        // From the keyboard, the next key is likely to be another of the palette's.
        if (event.detail > 0) this.view.focus();
      });
      this.palette.append(key);
    }
  }

  /** Returns the text as the editor holds it, with one kind of line end. */
  open(text: string, language: Language): string {
    const extensions = [
      history(),
      // Ctrl+Enter runs the program, and Tab leaves the editor.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
      highlightSpecialChars(),
      placeholder("Write a program here. In KaoLang, type a word such as nand to get its face."),
      debugging((line) => this.toggleLine(line)),
      this.support.of([]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Source" }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) this.onEdit(update.state.doc.toString());
      }),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
    this.view.scrollDOM.scrollTo(0, 0);
    this.setLanguage(language);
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
    const marks = problems.map(({ from, to, isError, message, help }) => ({
      from,
      to,
      severity: isError ? ("error" as const) : ("warning" as const),
      message: help ? `${message}\n${help}` : message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, marks));
    const entries = problems.map(({ from, line, isError, message, help }) => {
      const text = `Line ${line.toString()}: ${message}${help ? ` (${help})` : ""}`;
      const entry = make("button", isError ? "error" : "warning", text);
      entry.addEventListener("click", () => {
        this.view.dispatch({ selection: { anchor: Math.min(from, this.view.state.doc.length) }, scrollIntoView: true });
        this.view.focus();
      });
      return make("li", "", entry);
    });
    element("problems", HTMLElement).replaceChildren(...entries);
  }

  showCurrent(place: number | undefined): void {
    const token = place === undefined ? undefined : tokenFrom(this.view.state.doc, this.language, place);
    this.view.dispatch({ effects: showCurrent.of(token) });
    if (!token) return;
    // Only the editor scrolls: on a phone, the user may be watching the tape below it.
    const { scrollDOM } = this.view;
    const line = this.view.lineBlockAt(token.from);
    const top = line.top + (line.height * (token.from - line.from)) / Math.max(line.length, 1);
    const margin = this.view.defaultLineHeight;
    if (top < scrollDOM.scrollTop || top > scrollDOM.scrollTop + scrollDOM.clientHeight - margin) {
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
    }
  }

  breakpoints(): number[] {
    return breakpointPlaces(this.view.state);
  }

  /** Returns whether there is a command to put one on. */
  toggleBreakpoint(): boolean {
    const { doc, selection } = this.view.state;
    const cursor = selection.main.from;
    const command = tokenFrom(doc, this.language, cursor) ?? tokenFrom(doc, this.language, Math.max(0, cursor - 1));
    if (!command) return false;
    this.view.dispatch({ effects: toggleBreakpoint.of({ within: command, command }) });
    this.onBreakpoints();
    return true;
  }

  private toggleLine(line: { from: number; to: number }): void {
    const command = tokenFrom(this.view.state.doc, this.language, line.from);
    this.view.dispatch({ effects: toggleBreakpoint.of({ within: line, command }) });
    this.onBreakpoints();
  }

  private insert(command: string): void {
    const { state } = this.view;
    const { from } = state.selection.main;
    const space = /\S/.test(state.sliceDoc(Math.max(0, from - 1), from)) ? " " : "";
    this.view.dispatch({ ...state.replaceSelection(`${space}${command} `), scrollIntoView: true });
  }
}
