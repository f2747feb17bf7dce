/** Checks and translates the source whenever it changes, and shows the result. */

import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

import { button, download, element, notify } from "../dom";
import { highlighting } from "../editor/language";
import { EOFS, type Language, oneOf, type Target, type Work } from "../store/work";
import { reason, size } from "../wording";
import { Client } from "../workers/client";
import type { Problem, Translation } from "../workers/protocol";

const TARGETS: readonly Target[] = ["kao", "kasm", "bf", "c", "wasm"];
const USUAL_TARGET: Record<Language, Target> = { kao: "kasm", kasm: "kao", bf: "kao", owo: "kao", c: "kao" };
const PAUSE_MS = 200;
const MOST_COPIED = 32e6;
const MOST_EDITED = 2e6;

export class TranslationPanel {
  private readonly panel = element("translation-panel", HTMLElement);
  private readonly view = new EditorView({ parent: element("translation", HTMLElement) });
  private readonly target = element("target", HTMLSelectElement);
  private readonly compact = element("compact", HTMLInputElement);
  private readonly note = element("translation-note", HTMLElement);
  private readonly copy = button("copy", () => this.copyResult());
  private readonly save = button("download", () => this.downloadResult());
  private readonly adopt = button("adopt", () => this.adoptResult());
  private client: Client | undefined;
  private isBusy = false;
  private timer = 0;
  private work: Work | undefined;
  private result: Translation | undefined;
  onProblems: (problems: Problem[]) => void = () => undefined;
  onAdopt: (work: Work) => void = () => undefined;

  constructor(private readonly library: WebAssembly.Module) {
    for (const choice of [this.target, this.compact]) {
      choice.addEventListener("change", () => this.work && this.update(this.work));
    }
  }

  update(work: Work): void {
    if (work.language !== this.work?.language) this.target.value = USUAL_TARGET[work.language];
    this.work = work;
    const target = oneOf(TARGETS, this.target.value);
    const canShrink = ["bf", "owo"].includes(work.language) && ["kao", "kasm"].includes(target);
    element("compact-choice", HTMLElement).hidden = !canShrink;
    if (this.isBusy) this.endWorker();
    this.offer(undefined);
    this.panel.ariaBusy = "true";
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.translate(work, target), PAUSE_MS);
  }

  private endWorker(): void {
    this.client?.end();
    [this.client, this.isBusy] = [undefined, false];
  }

  private async translate(work: Work, target: Target): Promise<void> {
    const client = (this.client ??= new Client(this.library));
    this.isBusy = true;
    try {
      const problems = await client.call("check", work);
      this.onProblems(problems);
      if (problems.some(({ isError }) => isError)) this.show(undefined, target, "The source has errors.");
      else this.show(await client.call("translate", target, this.compact.checked), target);
    } catch (error) {
      this.show(undefined, target, `Cannot translate: ${reason(error)}.`);
      // After a trap, the library's memory is not to be trusted.
      this.endWorker();
    }
    this.isBusy = false;
  }

  private show(result: Translation | undefined, target: Target, failure = ""): void {
    const extensions = [
      highlighting(target === "wasm" ? undefined : target),
      EditorState.readOnly.of(true),
      EditorView.editable.of(false),
      EditorView.contentAttributes.of({ "aria-label": "Translation", tabindex: "0" }),
    ];
    this.view.setState(EditorState.create({ doc: result?.preview ?? "", extensions }));
    const notes = [
      failure,
      result && target === "wasm" ? "A WASI command, in hexadecimal." : "",
      result?.isWhole === false ? "Only the start is shown: download it for the rest." : "",
      (result?.expectedEof ?? "zero") === "zero" ? "" : `Run it with --eof ${result?.expectedEof ?? ""}.`,
    ];
    this.note.textContent = notes.join(" ").trim();
    element("size", HTMLElement).textContent = result ? size(result.contents.size) : "";
    this.offer(result);
    this.panel.ariaBusy = "false";
  }

  private offer(result: Translation | undefined): void {
    this.result = result;
    const textBytes = result && this.target.value !== "wasm" ? result.contents.size : Infinity;
    this.save.disabled = !result;
    this.copy.disabled = textBytes > MOST_COPIED;
    this.copy.textContent = "Copy";
    // The C that we write needs more of a library than the C that we read has.
    this.adopt.disabled = textBytes > MOST_EDITED || this.target.value === "c";
  }

  private async copyResult(): Promise<void> {
    try {
      await navigator.clipboard.writeText((await this.result?.contents.text()) ?? "");
      this.copy.textContent = "Copied";
    } catch {
      notify("The browser does not allow copying here. Download the translation instead.");
    }
  }

  private downloadResult(): void {
    if (this.result && this.work) download(`${this.work.name}.${this.target.value}`, this.result.contents);
  }

  private async adoptResult(): Promise<void> {
    const { result, work } = this;
    const language = oneOf(TARGETS, this.target.value);
    if (!result || !work || language === "wasm") return;
    const cellBits = work.language === "bf" && language === "bf" ? work.cellBits : 8;
    const eof = oneOf(EOFS, result.expectedEof ?? "zero");
    this.onAdopt({ ...work, language, cellBits, eof, text: await result.contents.text() });
  }
}
