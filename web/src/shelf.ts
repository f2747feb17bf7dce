/** Which program is open: a sample, a draft, or one from a link. Only an edit makes a draft. */

import { button, copy, dismissLink, download, element, make, notify } from "./dom";
import { Draft, held, hold, lastOpen, listDrafts, rememberOpen } from "./store/drafts";
import { fromFragment, toFragment } from "./store/link";
import { isNamedAsProgram, programOf } from "./store/opening";
import { FIRST_SAMPLE, SAMPLES } from "./store/samples";
import { BLANK, fileName, type Work } from "./store/work";
import { reason } from "./wording";

const NEW = "new";

export class Shelf {
  private readonly menu = element("open", HTMLSelectElement);
  private readonly remove = button("delete", () => this.deleteDraft());
  private draft = Draft.unsaved();
  private work = BLANK;
  /** The menu's entry for the open program, or what to call one that has none. */
  private entry: { key: string } | { label: string } = { key: NEW };
  private isUnsaved = false;
  private isLinked = false;
  onOpen: (work: Work, draftKey: string | undefined) => void = () => undefined;
  onNewDraft: (key: string | undefined) => void = () => undefined;
  /** With the dropped files that are not the program, once that is open. */
  onDrop: (others: File[]) => Promise<void> = () => Promise.resolve();

  constructor() {
    this.menu.addEventListener("change", () => this.openFromMenu());
    this.menu.addEventListener("focus", () => this.list());
    addEventListener("storage", () => this.noteOtherTab());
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
    const unsaved = held();
    if (unsaved) {
      this.show(Draft.unsaved(), unsaved);
      this.keepUnsaved("This program is in no draft, and goes with this tab. An edit saves it.");
    }
    await this.openLink(() => this.isUnsaved || this.openLatest());
  }

  save(work: Work): void {
    const { key } = this.draft;
    const wasNamed = fileName(this.work);
    this.work = work;
    dismissLink();
    if (work.file) return this.leaveUnstored();
    try {
      const isForked = this.draft.fate() === "changed";
      this.draft.save(work);
      if (this.isUnsaved || isForked) notify(isForked ? "Another tab has changed this program, so your version is now a draft of its own." : "");
    } catch {
      return this.keepUnsaved("This browser has no room to save your work, so it goes with this tab. Delete a draft, or Save this as a file.");
    }
    if (this.draft.key !== key || this.isUnsaved) this.settle(this.draft.key ?? NEW);
    else if (fileName(work) !== wasNamed) this.list();
    this.onNewDraft(this.draft.key);
  }

  hasDraft(): boolean {
    return this.draft.key !== undefined;
  }

  /** Opens a program that is nowhere else yet. */
  adopt(work: Work): void {
    if (!this.mayLeave()) return;
    this.show(Draft.unsaved(), work);
    this.save(work);
  }

  async share(work: Work): Promise<void> {
    if (work.file) return notify("A module or a large file cannot go in a link.");
    try {
      const coming = toFragment(work).then((fragment) => new URL(fragment, location.href).href);
      const [isCopied, link] = await Promise.all([copy(coming), coming]);
      notify(isCopied ? "The link is copied. It holds the whole program." : "Copy this link. It holds the whole program.", link);
    } catch (error) {
      notify(reason(error));
    }
  }

  download(work: Work): void {
    download(fileName(work), work.file ?? new Blob([work.text.replaceAll("\n", work.lineEnd)]));
    if (work.isRecoded) notify(`${fileName(work)} is saved as UTF-8, which the file that you opened was not.`);
  }

  private takeFile(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") void this.takeDropped([...event.dataTransfer.files]);
  }

  /** The program is the first that has such a name, or else a single one whose text shows it. */
  private async takeDropped(files: File[]): Promise<void> {
    const [only] = files.length === 1 ? files : [];
    const isRecognized = async (file: File): Promise<boolean> => (await programOf(file).catch(() => []))[1] === true;
    const program = files.find(isNamedAsProgram) ?? (only && (await isRecognized(only)) ? only : undefined);
    await this.openFile(program);
    await this.onDrop(files.filter((file) => file !== program)).catch((error: unknown) => notify(reason(error)));
  }

  /** The user still has the file, so leaving it loses nothing. */
  private leaveUnstored(): void {
    [this.isLinked, this.entry] = [false, { label: fileName(this.work) }];
    forgetLink();
    this.list();
  }

  private async openFile(file: File | undefined): Promise<void> {
    if (!file) return;
    try {
      const [work, isKnown] = await programOf(file);
      this.adopt(work);
      if (!isKnown) notify(`Nothing shows the language of ${file.name}: choose it above the source.`);
    } catch (error) {
      notify(`Cannot open ${file.name}: ${reason(error)}.`);
    }
  }

  private mayLeave(): boolean {
    return !this.isUnsaved || confirm("This program is not saved. Leave it?");
  }

  private noteOtherTab(): void {
    const fate = this.isUnsaved ? "same" : this.draft.fate();
    if (fate === "deleted") this.keepUnsaved("Another tab has deleted this program, so it goes with this tab. An edit saves it again.");
    else if (fate === "changed") notify("Another tab has changed this program. A reload shows that version, and an edit here keeps both.");
  }

  private keepUnsaved(why: string): void {
    [this.isUnsaved, this.isLinked, this.entry] = [true, false, { label: `${fileName(this.work)}, not saved` }];
    hold(this.work);
    forgetLink();
    notify(why);
    this.list();
  }

  private openFromMenu(): void {
    if (!this.mayLeave() || !this.open(this.menu.value)) this.list();
  }

  private openLatest(): void {
    [lastOpen(), listDrafts()[0]?.key, FIRST_SAMPLE].some((key) => key !== undefined && this.open(key));
  }

  private open(key: string): boolean {
    const given = key === NEW ? BLANK : SAMPLES.get(key);
    const opened = given ? ([Draft.unsaved(), given] as const) : Draft.open(key);
    if (!opened) return false;
    this.show(opened[0], opened[1]);
    this.settle(key);
    return true;
  }

  /** What was said of the program before no longer holds. */
  private show(draft: Draft, work: Work): void {
    [this.draft, this.work, this.isUnsaved] = [draft, work, false];
    hold(undefined);
    notify("");
    this.onOpen(work, draft.key);
  }

  private async openLink(otherwise?: () => unknown): Promise<void> {
    if (location.hash.length < 2 || !this.mayLeave()) return void otherwise?.();
    try {
      this.show(Draft.unsaved(), await fromFragment(location.hash));
      [this.isLinked, this.entry] = [true, { label: "From a link" }];
      this.list();
    } catch (error) {
      otherwise?.();
      notify(reason(error));
    }
  }

  private deleteDraft(): void {
    if (!confirm("Delete this program from your browser?")) return;
    const isDeleted = this.draft.delete();
    this.openLatest();
    if (!isDeleted) notify("Another tab has saved a newer version, so that was kept.");
    this.menu.focus();
  }

  /** From now on a reload opens this, and no longer a link. */
  private settle(key: string): void {
    [this.isLinked, this.isUnsaved, this.entry] = [false, false, { key }];
    hold(undefined);
    rememberOpen(key);
    forgetLink();
    this.list();
  }

  private list(): void {
    const group = (label: string, options: HTMLOptionElement[]): HTMLElement[] =>
      options.length > 0 ? [Object.assign(make("optgroup", "", ...options), { label })] : [];
    const when = (date: Date): string => date.toLocaleString([], { dateStyle: "short", timeStyle: "short" });
    this.menu.replaceChildren(
      ...("label" in this.entry ? [new Option(this.entry.label, "")] : []),
      new Option("New program", NEW),
      ...group("Your work", listDrafts().map(({ key, name, begun }) => new Option(`${name}, ${when(begun)}`, key))),
      ...group("Samples", [...SAMPLES.keys()].map((file) => new Option(file, file))),
    );
    this.menu.value = "key" in this.entry ? this.entry.key : "";
    this.remove.hidden = this.draft.key === undefined;
  }
}

function forgetLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}
