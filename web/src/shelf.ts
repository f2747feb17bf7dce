/** Which program is open: a sample, a draft, or one from a link. Only an edit makes a draft. */

import { button, copy, download, element, make, notify } from "./dom";
import { decode } from "./generated/kaotrans";
import { Draft, lastOpen, listDrafts, rememberOpen } from "./store/drafts";
import { fromFragment, toFragment } from "./store/link";
import { FIRST_SAMPLE, SAMPLES } from "./store/samples";
import { BLANK, LANGUAGES, lineEndOf, oneOf, type Work } from "./store/work";
import { reason } from "./wording";

const NEW = "new";
const LARGEST_FILE = 16e6;

export class Shelf {
  private readonly menu = element("open", HTMLSelectElement);
  private readonly remove = button("delete", () => this.deleteDraft());
  private draft = Draft.unsaved();
  private isUnsaved = false;
  private isLinked = false;

  constructor(private readonly onOpen: (work: Work) => void) {
    this.menu.addEventListener("change", () => this.openFromMenu());
    this.menu.addEventListener("focus", () => this.listed(this.menu.value));
    const picker = element("file", HTMLInputElement);
    button("open-file", () => picker.click());
    picker.addEventListener("change", () => void this.openFile(picker.files?.[0]).then(() => (picker.value = "")));
    // Before the editor, which would splice the file into the open program.
    for (const kind of ["dragover", "drop"] as const) addEventListener(kind, (event) => this.takeFile(event), { capture: true });
    addEventListener("hashchange", () => {
      if (location.hash.length > 1) void this.openLink();
      else if (this.isLinked && this.mayLeave()) this.openLatest();
    });
    addEventListener("beforeunload", (event) => {
      if (this.isUnsaved) event.preventDefault();
    });
  }

  async start(): Promise<void> {
    if (!(await this.openLink())) this.openLatest();
  }

  save(work: Work): void {
    const { key } = this.draft;
    try {
      this.draft.save(work);
    } catch {
      this.isUnsaved = true;
      return notify("This browser has no room to save your work, so a reload would lose it. Copy it somewhere safe.");
    }
    if (this.isUnsaved) notify("");
    this.isUnsaved = false;
    if (this.draft.key !== key) this.settle(this.draft.key ?? NEW);
    else if (!this.menu.selectedOptions[0]?.text.startsWith(`${work.name}.${work.language},`)) this.listed(this.menu.value);
  }

  hasDraft(): boolean {
    return this.draft.key !== undefined;
  }

  /** Opens a program that is nowhere else yet. */
  adopt(work: Work): void {
    if (!this.mayLeave()) return;
    this.draft = Draft.unsaved();
    this.onOpen(work);
    this.save(work);
  }

  async share(work: Work): Promise<void> {
    try {
      const coming = toFragment(work).then((fragment) => new URL(fragment, location.href).href);
      const [isCopied, link] = await Promise.all([copy(coming), coming]);
      notify(isCopied ? "The link is copied. It holds the whole program." : "Copy this link. It holds the whole program.", link);
    } catch (error) {
      notify(reason(error));
    }
  }

  download({ name, language, text, lineEnd }: Work): void {
    download(`${name}.${language}`, new Blob([text.replaceAll("\n", lineEnd)]));
  }

  private takeFile(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") void this.openFile(event.dataTransfer.files[0]);
  }

  private async openFile(file: File | undefined): Promise<void> {
    if (!file) return;
    try {
      if (file.size > LARGEST_FILE) throw new Error("it is too large for the page; use the command line");
      const { text, language } = decode(file.name, new Uint8Array(await file.arrayBuffer()));
      const name = file.name.replace(/(?<=.)\.[^.]*$/, "").slice(0, 40);
      notify(language ? "" : `Nothing shows the language of ${file.name}: choose it above the source.`);
      this.adopt({ ...BLANK, name, language: oneOf(LANGUAGES, language ?? "kao"), text: text.replace(/\r\n?/g, "\n"), lineEnd: lineEndOf(text) });
    } catch (error) {
      notify(`Cannot open ${file.name}: ${reason(error)}.`);
    }
  }

  private mayLeave(): boolean {
    if (this.isUnsaved && !confirm("Your latest changes could not be saved. Leave them?")) return false;
    this.isUnsaved = false;
    return true;
  }

  private openFromMenu(): void {
    if (!this.mayLeave() || !this.open(this.menu.value)) this.listed(this.draft.key ?? "");
  }

  private openLatest(): void {
    [lastOpen(), listDrafts()[0]?.key, FIRST_SAMPLE].some((key) => key !== undefined && this.open(key));
  }

  private open(key: string): boolean {
    const given = key === NEW ? BLANK : SAMPLES.get(key);
    const opened = given ? ([Draft.unsaved(), given] as const) : Draft.open(key);
    if (!opened) return false;
    this.draft = opened[0];
    this.settle(key);
    this.onOpen(opened[1]);
    return true;
  }

  private async openLink(): Promise<boolean> {
    if (location.hash.length < 2 || !this.mayLeave()) return false;
    try {
      const work = await fromFragment(location.hash);
      this.draft = Draft.unsaved();
      this.isLinked = true;
      this.listed("");
      this.onOpen(work);
      return true;
    } catch (error) {
      notify(reason(error));
      return false;
    }
  }

  private deleteDraft(): void {
    if (!confirm("Delete this program from your browser?")) return;
    if (!this.draft.delete()) notify("Another tab has saved a newer version, so that was kept.");
    this.isUnsaved = false;
    this.openLatest();
    this.menu.focus();
  }

  /** From now on a reload opens this, and no longer a link. */
  private settle(key: string): void {
    this.isLinked = false;
    rememberOpen(key);
    if (location.hash) history.replaceState(null, "", location.pathname + location.search);
    this.listed(key);
  }

  private listed(selected: string): void {
    const group = (label: string, options: HTMLOptionElement[]): HTMLElement[] =>
      options.length > 0 ? [Object.assign(make("optgroup", "", ...options), { label })] : [];
    const when = (date: Date): string => date.toLocaleString([], { dateStyle: "short", timeStyle: "short" });
    this.menu.replaceChildren(
      ...(selected === "" ? [new Option("From a link", "")] : []),
      new Option("New program", NEW),
      ...group("Your work", listDrafts().map(({ key, name, begun }) => new Option(`${name}, ${when(begun)}`, key))),
      ...group("Samples", [...SAMPLES.keys()].map((file) => new Option(file, file))),
    );
    this.menu.value = selected;
    this.remove.hidden = this.draft.key === undefined;
  }
}

