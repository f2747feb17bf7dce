/** The end of all that the terminal has shown, from which it can be drawn again. */

import type { Bytes } from "../workers/protocol";

export const MOST_KEPT = 4e6;

/** An echo is what the terminal adds itself, and takes up no place among the program's bytes. */
export type Kind = "output" | "errors" | "echo";

interface Piece {
  kind: Kind;
  /** How many bytes the program had written before it. */
  at: number;
  bytes: Bytes;
}

export class Transcript {
  private pieces: Piece[] = [];
  private kept = 0;
  private end = 0;
  /** Of the output alone, how much is no longer kept. */
  lost = 0;
  /** After a step back, what was written beyond this is hidden. */
  limit = Infinity;
  outputLength = 0;

  add(kind: Kind, bytes: Bytes): void {
    this.pieces.push({ kind, at: this.end, bytes });
    this.kept += bytes.length;
    if (kind !== "echo") this.end += bytes.length;
    if (kind === "output") this.outputLength += bytes.length;
    while (this.kept - (this.pieces[0]?.bytes.length ?? 0) > MOST_KEPT) {
      const { kind: gone, bytes: { length } } = this.pieces.shift() as Piece;
      [this.kept, this.lost] = [this.kept - length, this.lost + (gone === "output" ? length : 0)];
    }
  }

  get endsInEcho(): boolean {
    return this.pieces.at(-1)?.kind === "echo" && this.limit === Infinity;
  }

  /** Takes back the last so many bytes of echo. */
  rubOut(count: number): void {
    for (const piece of this.pieces.toReversed().filter(({ kind }) => kind === "echo")) {
      const cut = Math.min(count, piece.bytes.length);
      [piece.bytes, this.kept, count] = [piece.bytes.subarray(0, piece.bytes.length - cut), this.kept - cut, count - cut];
    }
  }

  /** Drops all from this place on, with what was typed there. */
  forget(from: number): void {
    this.limit = from;
    this.pieces = this.visible().filter(({ at }) => at < from);
    this.outputLength = this.lost + lengthOf(this.output());
    [this.end, this.limit, this.kept] = [from, Infinity, lengthOf(this.pieces.map(({ bytes }) => bytes))];
  }

  visible(): Piece[] {
    return this.pieces.map((piece) => (piece.kind === "echo" ? piece : { ...piece, bytes: piece.bytes.subarray(0, Math.max(0, this.limit - piece.at)) }));
  }

  output(): Bytes[] {
    return this.visible().flatMap(({ kind, bytes }) => (kind === "output" ? [bytes] : []));
  }
}

export function lengthOf(pieces: Uint8Array[]): number {
  return pieces.reduce((sum, { length }) => sum + length, 0);
}

/** So many bytes from the end of some pieces, as one. */
export function tail(pieces: Uint8Array[], most: number): Bytes {
  let room = Math.min(most, lengthOf(pieces));
  const whole = new Uint8Array(room);
  for (const piece of pieces.toReversed()) {
    const part = piece.subarray(piece.length - Math.min(room, piece.length));
    whole.set(part, (room -= part.length));
  }
  return whole;
}
