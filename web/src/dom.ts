/** The page's element with this id, which must be of this kind. */
export function element<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

export function button(id: string, action: () => unknown): HTMLButtonElement {
  const found = element(id, HTMLButtonElement);
  found.addEventListener("click", () => action());
  return found;
}

/** A new element. Strings among its children are only ever text. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function download(name: string, contents: Blob): void {
  const link = make("a", "");
  link.href = URL.createObjectURL(contents);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Call this before any `await`: WebKit allows copying only as the direct answer to a click. */
export async function copy(text: Promise<string>): Promise<boolean> {
  try {
    const contents = text.then((ready) => new Blob([ready], { type: "text/plain" }));
    await Promise.all([contents, navigator.clipboard.write([new ClipboardItem({ "text/plain": contents })])]);
    return true;
  } catch {
    return false;
  }
}

/** A message that stays until it is dismissed, perhaps with a link to copy. */
export function notify(message: string, link?: string): void {
  const field = element("link", HTMLInputElement);
  element("notice", HTMLElement).hidden = message === "";
  element("notice-text", HTMLElement).textContent = message;
  field.hidden = link === undefined;
  field.value = link ?? "";
  if (link !== undefined) field.select();
}

/** A link that is on show no longer has the program as it is. */
export function dismissLink(): void {
  if (!element("link", HTMLInputElement).hidden) notify("");
}
