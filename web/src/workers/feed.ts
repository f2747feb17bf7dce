/** A program's input: what was filled in beforehand, which is then all of it, or else what is typed. */

const NEWLINE = 10;

/** No bytes are the end of input. */
export interface Portion {
  bytes: Uint8Array;
  isFilledIn: boolean;
}

function startsWith(bytes: Uint8Array, start: Uint8Array): boolean {
  return start.every((byte, index) => byte === bytes[index]);
}

export class Feed {
  /** How much of what is filled in has been read, or has joined the typed input. */
  private used = 0;
  private typed: Portion[] = [];
  private isInteractive = false;
  private isClosed = false;

  constructor(private filledIn: Uint8Array) {}

  get isTerminal(): boolean {
    return this.isInteractive || this.filledIn.length === 0;
  }

  has(filledIn: Uint8Array): boolean {
    return filledIn.length === this.filledIn.length && startsWith(filledIn, this.filledIn);
  }

  /** Returns whether what has been used is still there. Once there has been typing, it takes its turn. */
  fill(filledIn: Uint8Array): boolean {
    if (!startsWith(filledIn, this.filledIn.subarray(0, this.used))) return false;
    this.filledIn = filledIn;
    if (this.isInteractive && this.used < filledIn.length) {
      this.typed.push({ bytes: filledIn.subarray(this.used), isFilledIn: true });
      this.used = filledIn.length;
    }
    return true;
  }

  /** As it was when these were all that had been read. */
  returnTo(portions: Portion[]): void {
    this.used = portions.reduce((sum, { bytes, isFilledIn }) => sum + (isFilledIn ? bytes.length : 0), 0);
    [this.typed, this.isInteractive, this.isClosed] = [[], portions.some(({ isFilledIn }) => !isFilledIn), false];
  }

  type(bytes: Uint8Array): void {
    this.isInteractive = this.isTerminal;
    this.typed.push({ bytes, isFilledIn: false });
  }

  close(): void {
    this.isClosed = true;
  }

  dropTyped(): void {
    this.typed = [];
  }

  /** A line at most, so that the next can still be changed. Nothing if the program has to wait. */
  read(most: number): Portion | undefined {
    if (!this.isTerminal) {
      const rest = this.filledIn.subarray(this.used, this.used + most);
      const bytes = rest.subarray(0, rest.indexOf(NEWLINE) + 1 || rest.length);
      this.used += bytes.length;
      return { bytes, isFilledIn: true };
    }
    this.isInteractive = true;
    const next = this.typed.shift();
    if (!next) return this.isClosed ? { bytes: new Uint8Array(), isFilledIn: false } : undefined;
    if (next.bytes.length > most) this.typed.unshift({ ...next, bytes: next.bytes.subarray(most) });
    return { ...next, bytes: next.bytes.subarray(0, most) };
  }
}
