/** Which program is open: a sample, a draft, or one from a link. Only an edit makes a draft. */

import { button, element, make, notify } from "./dom";
import { Draft, lastOpen, listDrafts, rememberOpen } from "./store/drafts";
import { fromFragment, toFragment } from "./store/link";
import { FIRST_SAMPLE, SAMPLES } from "./store/samples";
import { BLANK, type Work } from "./store/work";
import { reason } from "./wording";

const NEW = "new";

export class Shelf {
  private readonly menu = element("open", HTMLSelectElement);
  private readonly remove = button("delete", () => this.deleteDraft());
  private draft = Draft.unsaved();
  private isUnsaved = false;

  constructor(private readonly onOpen: (work: Work) => void) {
    this.menu.addEventListener("change", () => this.openFromMenu());
    this.menu.addEventListener("focus", () => this.listed(this.menu.value));
    addEventListener("hashchange", () => void this.openLink());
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
      const link = new URL(await toFragment(work), location.href).href;
      const isCopied = await copy(link);
      notify(isCopied ? "The link is copied. It holds the whole program." : "Copy this link. It holds the whole program.", link);
    } catch (error) {
      notify(reason(error));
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
    this.draft.delete();
    this.isUnsaved = false;
    this.openLatest();
    this.menu.focus();
  }

  /** From now on a reload opens this, and no longer a link. */
  private settle(key: string): void {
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

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
