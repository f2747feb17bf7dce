/** Holds a program back to what a terminal can show. The tape has no clock, so the page keeps time. */

const BYTES_A_MS = 1000;
const FRAME_MS = 33;
/** An animation begins each frame by sending the cursor home. */
const HOME = [0x1b, 0x5b, 0x48];

/** A worker has no other way to wait in the middle of WebAssembly. */
function spinUntil(time: number): void {
  while (performance.now() < time);
}

export class Pace {
  private matched = 0;
  private nextFrame = 0;
  private nextBatch = 0;

  /** Whether this byte completes the start of a frame. */
  beginsFrame(byte: number): boolean {
    this.matched = byte === HOME[this.matched] ? this.matched + 1 : Number(byte === HOME[0]);
    return this.matched === HOME.length;
  }

  awaitFrame(): void {
    spinUntil(this.nextFrame);
    this.nextFrame = performance.now() + FRAME_MS;
  }

  awaitRoomFor(bytes: number): void {
    spinUntil(this.nextBatch);
    this.nextBatch = performance.now() + bytes / BYTES_A_MS;
  }
}
