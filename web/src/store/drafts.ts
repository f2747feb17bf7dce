/** The user's work, in the browser's storage. Each program has its own entry. */

import { deserialize, fileName, serialize, type Work } from "./work";

const PREFIX = "kaotrans.draft.";
const LAST_OPEN = "kaotrans.open";
const HELD = "kaotrans.held";

/** Storage may be forbidden, and an entry may be from a newer page. Either is left alone. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** One tab's hold on a draft. */
export class Draft {
  private constructor(
    public key: string | undefined,
    private stored: string | null,
  ) {}

  /** A draft that takes no room until it is saved. */
  static unsaved(): Draft {
    return new Draft(undefined, null);
  }

  static open(key: string): [Draft, Work] | undefined {
    return attempt(() => {
      const stored = localStorage.getItem(key) ?? "";
      return [new Draft(key, stored), deserialize(stored)];
    });
  }

  /** What has become of the entry since this tab last saw it. */
  fate(): "same" | "changed" | "deleted" {
    const now = this.key === undefined ? null : localStorage.getItem(this.key);
    return now === this.stored ? "same" : now === null ? "deleted" : "changed";
  }

  /** Throws if the browser refuses. */
  save(work: Work): void {
    // If another tab has changed the entry, both versions are kept.
    const own = this.fate() === "same" ? this.key : undefined;
    const key = own ?? `${PREFIX}${Date.now().toString()}.${Math.random().toString(36).slice(2, 8)}`;
    const json = serialize(work);
    localStorage.setItem(key, json);
    [this.key, this.stored] = [key, json];
  }

  /** Leaves alone a newer version from another tab, and then returns false. */
  delete(): boolean {
    if (this.key === undefined) return true;
    if (this.fate() === "changed") return false;
    localStorage.removeItem(this.key);
    return true;
  }
}

/** The newest first. */
export function listDrafts(): { key: string; name: string; begun: Date }[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  return keys
    .filter((key) => key.startsWith(PREFIX))
    .sort()
    .reverse()
    .flatMap((key) => {
      const work = Draft.open(key)?.[1];
      const begun = new Date(parseInt(key.slice(PREFIX.length)));
      return work ? [{ key, name: fileName(work), begun }] : [];
    });
}

/** A reload returns to this tab's program, and a new tab to the last one opened in any. */
export function rememberOpen(key: string): void {
  attempt(() => sessionStorage.setItem(LAST_OPEN, key));
  attempt(() => localStorage.setItem(LAST_OPEN, key));
}

export function lastOpen(): string | undefined {
  return attempt(() => sessionStorage.getItem(LAST_OPEN) ?? localStorage.getItem(LAST_OPEN)) ?? undefined;
}

/** Keeps a program that is in no draft for this tab alone, so that a reload has it. With none, lets go. */
export function hold(work: Work | undefined): void {
  attempt(() => sessionStorage.removeItem(HELD));
  if (work) attempt(() => sessionStorage.setItem(HELD, serialize(work)));
}

export function held(): Work | undefined {
  return attempt(() => deserialize(sessionStorage.getItem(HELD) ?? ""));
}
