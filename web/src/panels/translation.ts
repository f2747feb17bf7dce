/** Checks and translates the source whenever it changes, and shows the result. */

import { EditorState } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

import { button, copy, download, element, notify } from "../dom";
import { foldsOf, widened } from "../editor/folding";
import { highlighting } from "../editor/language";
import { bringIntoView, light, linking } from "../editor/linking";
import { EOFS, fileName, isStage, type Language, oneOf, stemOf, type View, VIEWS, type Work } from "../store/work";
import { reason, size } from "../wording";
import { Client } from "../workers/client";
import type { Excerpt, Link, Problem, Span, Translation } from "../workers/protocol";

const USUAL_TARGET: Record<Language, View> = { kao: "kasm", kasm: "kao", bf: "kao", owo: "kao", c: "kao", wasm: "bf" };
const TAPE_TARGETS = ["kao", "kasm", "bf"];
const PAUSE_MS = 200;
/** Less than an excerpt, so that going back misses nothing. */
const PAGE_BYTES = 200_000;
const MOST_COPIED = 32e6;
const MOST_EDITED = 2e6;

export class TranslationPanel {
  private readonly panel = element("translation-panel", HTMLElement);
  private readonly view = new EditorView({ parent: element("translation", HTMLElement) });
  private readonly target = element("target", HTMLSelectElement);
  private readonly compact = element("compact", HTMLInputElement);
  private readonly hosted = element("hosted", HTMLInputElement);
  private readonly note = element("translation-note", HTMLElement);
  private readonly copy = button("copy", () => this.copyResult());
  private readonly save = button("download", () => this.downloadResult());
  private readonly adopt = button("adopt", () => this.adoptResult());
  private readonly earlier = button("earlier", () => this.turn(-1));
  private readonly later = button("later", () => this.turn(1));
  private excerpt: Excerpt | undefined;
  private folds = Decoration.none;
  /** The part of the source whose translation is lit. */
  private lit: Span | undefined;
  private client: Client | undefined;
  private isBusy = false;
  private timer = 0;
  private work: Work | undefined;
  private result: Translation | undefined;
  onProblems: (problems: Problem[]) => void = () => undefined;
  onAdopt: (work: Partial<Work>) => void = () => undefined;
  onCosts: (costs: Map<number, number>) => void = () => undefined;
  /** With the link of the command under the pointer. */
  onPoint: (link: Link | undefined) => void = () => undefined;

  constructor() {
    for (const choice of [this.target, this.compact, this.hosted]) {
      choice.addEventListener("change", () => this.work && this.update(this.work));
    }
  }

  update(work: Work): void {
    if (work.language !== this.work?.language || work.file !== this.work.file) {
      // A large program's translation would take the time that a run needs.
      this.target.value = work.file && work.language !== "wasm" ? "cost" : USUAL_TARGET[work.language];
      this.endWorker();
    }
    if (work.text !== this.work?.text) this.lit = undefined;
    this.work = work;
    const target = oneOf(VIEWS, this.target.value);
    element("compact-choice", HTMLElement).hidden = !TAPE_TARGETS.includes(target);
    element("hosted-choice", HTMLElement).hidden = !["c", "wasm"].includes(work.language);
    if (this.isBusy) this.endWorker();
    this.offer(undefined);
    this.panel.ariaBusy = "true";
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.translate(work, target), PAUSE_MS);
  }

  /** Lights what a part of the source became, and if `reveals`, goes there however far it is. */
  async light(source: Span | undefined, reveals: boolean): Promise<void> {
    if (source?.from === this.lit?.from && source?.to === this.lit?.to) return;
    this.lit = source;
    const own = (): Span[] => this.excerpt?.links.filter(({ place, lastPlace }) => source && source.from <= lastPlace && place < source.to) ?? [];
    if (source && reveals && this.result && own().length === 0) {
      const excerpt = await this.client?.call("excerptOf", { from: source.from, to: source.to });
      if (this.lit !== source) return;
      if (excerpt && this.result) this.showExcerpt(excerpt);
    }
    const spans = own().map((span) => widened(span, this.folds));
    this.view.dispatch({ effects: light.of(spans) });
    if (reveals && spans[0]) bringIntoView(this.view, spans[0].from);
  }

  private async turn(direction: number): Promise<void> {
    const { start = 0, end = 0 } = this.excerpt ?? {};
    const excerpt = await this.client?.call("excerptFrom", direction > 0 ? end : start - PAGE_BYTES);
    if (this.result) this.showExcerpt(excerpt);
  }

  private endWorker(): void {
    this.client?.end();
    [this.client, this.isBusy] = [undefined, false];
  }

  private async translate(work: Work, target: View): Promise<void> {
    const client = (this.client ??= new Client(work.language));
    this.isBusy = true;
    try {
      const problems = await client.call("check", work, target, this.hosted.checked);
      this.onProblems(problems);
      if (problems.some(({ isError }) => isError)) this.show(undefined, "The source has errors.");
      else this.show(await client.call("translate", target, this.compact.checked));
    } catch (error) {
      this.show(undefined, `Cannot translate: ${reason(error)}.`);
      // After a trap, the library's memory is not to be trusted.
      this.endWorker();
    }
    this.isBusy = false;
  }

  private show(result: Translation | undefined, failure = ""): void {
    this.offer(result);
    this.showExcerpt(result?.excerpt);
    const { lit } = this;
    this.lit = undefined;
    // Stepping may have begun before the translation was there.
    void this.light(lit ?? this.ownStart(), true);
    const notes = [
      failure,
      result && this.target.value === "wasm" ? "The start of a WASI command, in hexadecimal. Pointing lights nothing here." : "",
      result?.idleCall ? `Tick “hosted”: ${result.idleCall}.` : "",
      (result?.expectedEof ?? "zero") === "zero" ? "" : `It expects the end of input to ${result?.expectedEof === "max" ? "give −1" : "keep the cell"}.`,
    ];
    this.note.textContent = notes.join(" ").trim();
    this.onCosts(result?.costs ?? new Map<number, number>());
    this.panel.ariaBusy = "false";
  }

  /** A compiled program begins with what all have in common. */
  private ownStart(): Span | undefined {
    const from = this.result?.firstPlace;
    return from !== undefined && ["c", "owo"].includes(this.work?.language ?? "") ? { from, to: from + 1 } : undefined;
  }

  private showExcerpt(excerpt: Excerpt | undefined): void {
    const target = oneOf(VIEWS, this.target.value);
    const point = (at: number | undefined): void => this.onPoint(excerpt?.links.find(({ from, to }) => at !== undefined && from <= at && at < to));
    const language = target === "wasm" || isStage(target) ? undefined : target;
    this.folds = foldsOf(excerpt?.text ?? "", language);
    const extensions = [
      highlighting(language),
      EditorView.decorations.of(this.folds),
      language === "bf" ? EditorView.lineWrapping : [],
      linking(point),
      EditorState.readOnly.of(true),
      EditorView.editable.of(false),
      EditorView.contentAttributes.of({ "aria-label": "Translation", tabindex: "0" }),
    ];
    this.view.setState(EditorState.create({ doc: excerpt?.text ?? "", extensions }));
    this.view.scrollDOM.scrollTo(0, 0);
    this.excerpt = excerpt;
    const [start, end, all] = [excerpt?.start ?? 0, excerpt?.end ?? 0, this.result?.contents.size ?? 0];
    const isPart = target !== "wasm" && end - start < all;
    [this.earlier.hidden, this.later.hidden, this.earlier.disabled, this.later.disabled] = [!isPart, !isPart, start === 0, end === all];
    element("size", HTMLElement).textContent = excerpt ? size(all) + (isPart ? `, at ${Math.round((100 * start) / all).toString()}%` : "") : "";
  }

  private offer(result: Translation | undefined): void {
    this.result = result;
    const textBytes = result && this.target.value !== "wasm" ? result.contents.size : Infinity;
    this.save.disabled = !result;
    this.copy.disabled = textBytes > MOST_COPIED;
    this.copy.textContent = "Copy";
    // The C that we write needs more memory than the C that we read gets.
    this.adopt.disabled = textBytes > MOST_EDITED || !TAPE_TARGETS.includes(this.target.value);
  }

  private async copyResult(): Promise<void> {
    if (this.result && (await copy(this.result.contents.text()))) this.copy.textContent = "Copied";
    else notify("The browser does not allow copying here. Download the translation instead.");
  }

  private downloadResult(): void {
    const view = oneOf(VIEWS, this.target.value);
    if (this.result && this.work) download(fileName(this.work, isStage(view) ? `${view}.txt` : view), this.result.contents);
  }

  private async adoptResult(): Promise<void> {
    const { result, work } = this;
    const language = oneOf(VIEWS, this.target.value);
    if (!result || !work || isStage(language)) return;
    const cellBits = work.language === "bf" && language === "bf" ? work.cellBits : 8;
    const eof = oneOf(EOFS, result.expectedEof ?? "zero");
    this.onAdopt({ name: stemOf(work), language, cellBits, eof, text: await result.contents.text() });
  }
}
