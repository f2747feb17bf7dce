/** The program's folder: the files that the user adds, and those that programs write. */

import { button, download, element, make } from "../dom";
import { size } from "../wording";

const LARGEST_FILE = 256 << 20;

export class FilesPanel {
  private readonly opener = button("show-files", () => element("folder", HTMLDialogElement).showModal());
  /** By path. */
  private readonly files = new Map<string, File>();

  constructor() {
    const picker = element("added", HTMLInputElement);
    button("add-files", () => picker.click());
    picker.addEventListener("change", () => {
      const problem = element("folder-problem", HTMLElement);
      problem.textContent = "";
      this.add([...(picker.files ?? [])]).catch((error: Error) => (problem.textContent = error.message));
      picker.value = "";
    });
  }

  all(): File[] {
    return [...this.files.values()];
  }

  /** Each is copied, since a browser refuses to read a file that has changed on the disk. */
  async add(files: File[]): Promise<void> {
    for (const file of files) {
      const bytes = file.size <= LARGEST_FILE && (await file.arrayBuffer().catch(() => undefined));
      if (!bytes) throw new Error(`Cannot add ${file.name}: ${bytes === false ? "it is too large for the page" : "it is not a file that can be read"}.`);
      this.change([new File([bytes], file.name, { lastModified: file.lastModified })], []);
    }
  }

  change(changed: File[], removed: string[]): void {
    for (const path of removed) this.files.delete(path);
    for (const file of changed) this.files.set(file.name, file);
    this.opener.textContent = this.files.size > 0 ? `Files (${this.files.size.toString()})` : "Files";
    element("file-list", HTMLElement).replaceChildren(...this.all().map((file) => this.row(file)));
  }

  private row(file: File): HTMLElement {
    const action = (label: string, act: () => void): HTMLElement => Object.assign(make("button", "", label), { ariaLabel: `${label} ${file.name}`, onclick: act });
    return make(
      "li",
      "row",
      make("span", "grow", file.name),
      make("span", "quiet", size(file.size)),
      action("Download", () => download(file.name.slice(file.name.lastIndexOf("/") + 1), file)),
      action("Remove", () => this.change([], [file.name])),
    );
  }
}
