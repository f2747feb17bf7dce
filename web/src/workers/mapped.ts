/** A translation and its links, of which the page gets an excerpt at a time. */

import type { Excerpt, Link, Span } from "./protocol";

const EXCERPT_BYTES = 240_000;
const LONGEST_LINE = 4000;
const DUMP_BYTES = 2048;
const NEWLINE = 10;

/** The numbers of one link, in the order that the library's binding gives them. */
const [START, END, COMMANDS, PLACE, LAST_PLACE, LINE, FIELDS] = [0, 1, 2, 3, 4, 5, 6] as const;

export class Mapped {
  constructor(
    private readonly bytes: Uint8Array,
    private readonly links: Uint32Array,
    private readonly isText: boolean,
  ) {}

  costs(): Map<number, number> {
    const costs = new Map<number, number>();
    for (let at = 0; at < this.links.length; at += FIELDS) {
      const line = this.field(at, LINE);
      if (this.field(at, COMMANDS) > 0) costs.set(line, (costs.get(line) ?? 0) + this.field(at, COMMANDS));
    }
    return costs;
  }

  /** The first place in the source that has become anything. */
  firstPlace(): number | undefined {
    let first = Infinity;
    for (let at = 0; at < this.links.length; at += FIELDS) first = Math.min(first, this.field(at, PLACE));
    return first < Infinity ? first : undefined;
  }

  excerptOf({ from, to }: Span): Excerpt | undefined {
    for (let at = 0; this.isText && at < this.links.length; at += FIELDS) {
      if (from <= this.field(at, LAST_PLACE) && this.field(at, PLACE) < to) return this.excerptFrom(this.field(at, START) - EXCERPT_BYTES / 4);
    }
    return undefined;
  }

  excerptFrom(byte: number): Excerpt {
    if (!this.isText) return this.dump();
    const start = this.lineStart(Math.max(0, byte));
    const end = this.lineStart(start + EXCERPT_BYTES);
    // The library counts in UTF-8's bytes, and an editor in UTF-16's units.
    const units = new Uint32Array(end - start + 1);
    this.bytes.subarray(start, end).forEach((value, index) => {
      units[index + 1] = (units[index] ?? 0) + (value >= 0xf0 ? 2 : value >> 6 === 2 ? 0 : 1);
    });
    const unit = (offset: number): number => units[Math.min(Math.max(offset, start), end) - start] ?? 0;
    const links: Link[] = [];
    for (let at = 0; at < this.links.length && this.field(at, START) < end; at += FIELDS) {
      if (this.field(at, END) <= start) continue;
      links.push({ from: unit(this.field(at, START)), to: unit(this.field(at, END)), place: this.field(at, PLACE), lastPlace: this.field(at, LAST_PLACE) });
    }
    return { start, end, text: new TextDecoder().decode(this.bytes.subarray(start, end)), links };
  }

  private field(link: number, field: number): number {
    return this.links[link + field] ?? 0;
  }

  /** Or, in a very long line, the start of a character. */
  private lineStart(byte: number): number {
    if (byte >= this.bytes.length) return this.bytes.length;
    const first = Math.max(0, byte - LONGEST_LINE);
    const lineEnd = this.bytes.subarray(first, byte).lastIndexOf(NEWLINE);
    if (lineEnd >= 0 || first === 0) return first + lineEnd + 1;
    while ((this.bytes[byte] ?? 0) >> 6 === 2) byte--;
    return byte;
  }

  private dump(): Excerpt {
    const shown = this.bytes.subarray(0, DUMP_BYTES);
    const digits = (byte: number, index: number): string => byte.toString(16).padStart(2, "0") + (index % 16 === 15 ? "\n" : " ");
    return { start: 0, end: shown.length, text: Array.from(shown, digits).join(""), links: [] };
  }
}
