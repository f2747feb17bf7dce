/** Passes output and pictures to the page at once, unless they come too quickly for that. */

import type { Bytes, RunEvent } from "./protocol";

const BATCH_BYTES = 1 << 16;
/** A burst of so many writes goes to the page one by one. After that, one in each interval. */
const BURST = 500;
const INTERVAL_MS = 10;
/** More would leave the page no time to hear Stop. */
const BYTES_A_MS = 20_000;

/** A worker has no other way to wait in the middle of WebAssembly. */
export function spinUntil(time: number): void {
  while (performance.now() < time);
}

export class Outbox {
  private readonly batch = new Uint8Array(2 * BATCH_BYTES);
  private length = 0;
  private isError = false;
  private credit = BURST;
  private lastWrite = 0;
  private nextBatch = 0;
  private picture: RunEvent | undefined;
  private nextPicture = 0;

  constructor(private readonly post: (event: RunEvent) => void) {}

  write(bytes: Uint8Array, isError: boolean): void {
    if (isError !== this.isError) this.flush();
    this.isError = isError;
    for (let start = 0; start < bytes.length; start += BATCH_BYTES) {
      const piece = bytes.subarray(start, start + BATCH_BYTES);
      this.batch.set(piece, this.length);
      this.length += piece.length;
      if (this.length >= BATCH_BYTES) this.flush();
    }
    const now = performance.now();
    this.credit = Math.min(BURST, this.credit + (now - this.lastWrite) / INTERVAL_MS);
    this.lastWrite = now;
    if (this.credit < 1) return;
    this.credit--;
    this.flush();
  }

  show(width: number, pixels: Bytes): void {
    this.picture = { event: "picture", width, pixels };
    if (performance.now() >= this.nextPicture) this.flush();
  }

  /** After all that is waiting. */
  send(event: RunEvent): void {
    this.flush();
    this.post(event);
  }

  flush(): void {
    if (this.length > 0) {
      spinUntil(this.nextBatch);
      this.nextBatch = performance.now() + this.length / BYTES_A_MS;
      this.post({ event: "output", bytes: this.batch.slice(0, this.length), isError: this.isError });
    }
    if (this.picture) {
      this.post(this.picture);
      this.nextPicture = performance.now() + INTERVAL_MS;
    }
    [this.length, this.picture] = [0, undefined];
  }
}
