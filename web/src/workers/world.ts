/** All that is round a running program. The library's host calls these methods, by way of `bridge.rs`. */

import { Folder, Served } from "../generated/kaotrans";
import { Feed, type Portion } from "./feed";
import { Journal } from "./journal";
import { Outbox } from "./outbox";
import type { Bytes, RunEvent, Setting, UserAction } from "./protocol";

// Linux's numbers.
const [INTERRUPT, WINDOW_CHANGE] = [1 << 2, 1 << 28];
const NO_MORE_KEYS = -1;
/** A running program lets the page's messages in so often. */
const TURN_MS = 8;
const MOST_RANDOM = 65_536;
/** Sending the files takes at most this part of the time. */
const SHARE_OF_FILES = 0.1;

export interface Wait {
  forUser: boolean;
  atMost?: number | undefined;
}

export const NO_TIME: Wait = { forUser: false, atMost: 0 };

/** Unlike a timer's, this takes no least time. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(0);
  return new Promise((resolve) => (port1.onmessage = resolve)).finally(() => port1.close());
}

export class World {
  private readonly journal = new Journal();
  private readonly feed: Feed;
  private readonly outbox: Outbox;
  private folder: Folder | undefined;
  private paths = "";
  private nextFiles = 0;
  /** Each is twice its number, plus 1 if it has gone down. */
  private keys: number[] | undefined;
  private signals = 0;
  private size: Setting["size"];
  private readonly began = performance.now();
  private lastTurn = 0;
  private isWaiting = false;
  private wake: () => void = () => undefined;
  /** The bytes of this run for the terminal, and those that the page has from any run. */
  private written = 0;
  private delivered = 0;

  private constructor(
    private readonly setting: Setting,
    private readonly files: [string, Uint8Array, number][],
    post: (event: RunEvent) => void,
  ) {
    [this.feed, this.outbox, this.size] = [new Feed(setting.input), new Outbox(post), setting.size];
  }

  static async of(setting: Setting, post: (event: RunEvent) => void): Promise<World> {
    const read = async (file: File): Promise<[string, Uint8Array, number]> => [file.name, new Uint8Array(await file.arrayBuffer()), file.lastModified];
    return new World(setting, await Promise.all(setting.files.map(read)), post);
  }

  /** A host for a run from the start, which gets the answers of the run before, and repeats no output. */
  serve(): Served {
    if (!this.journal.isWhole) throw new Error("the run has been too long to repeat");
    this.journal.rewind();
    this.folder?.free();
    [this.folder, this.written] = [new Folder(), 0];
    for (const file of this.files) this.folder.add(...file);
    this.paths ||= JSON.stringify(this.folder.paths());
    return new Served(this, this.folder);
  }

  /** For a run that only repeats another. */
  mute(): void {
    this.delivered = Infinity;
  }

  hasInput(input: Uint8Array): boolean {
    return this.feed.has(input);
  }

  /** Drops what an earlier run has read and written beyond where this one is. */
  forgetRest(): void {
    this.journal.forgetRest();
    this.feed.returnTo(this.journal.answersTo<Portion | undefined>("read").filter((portion) => portion !== undefined));
    this.delivered = this.written;
    this.outbox.send({ event: "forgotten", from: this.written });
  }

  /** Returns false for input that differs from what has been read. */
  act(action: UserAction): boolean {
    this.wake();
    if (action.kind === "fill") return this.feed.fill(action.bytes);
    if (action.kind === "type") this.feed.type(action.bytes);
    else if (action.kind === "close") this.feed.close();
    else if (action.kind === "key") this.keys?.push(2 * action.key + Number(action.isDown));
    else if (action.kind === "interrupt") this.signals |= INTERRUPT;
    else [this.size, this.signals] = [action.size, this.signals | WINDOW_CHANGE];
    return true;
  }

  isTurnOver(): boolean {
    return performance.now() > this.lastTurn + TURN_MS;
  }

  /** Until the time is up or the user has done something, but for `longest` milliseconds at most. */
  async pause({ forUser, atMost = Infinity }: Wait, longest = Infinity): Promise<void> {
    const end = performance.now() + Math.min(atMost, longest);
    const woken = new Promise<void>((resolve) => (this.wake = resolve));
    if (forUser && atMost === Infinity) this.noteWaiting(true);
    this.flush(atMost > 1000);
    await nextTask();
    const left = end - performance.now();
    const timer = left > 0 && left < Infinity ? setTimeout(this.wake, Math.min(Math.ceil(left), 1e9)) : undefined;
    if (left > 0) await woken;
    clearTimeout(timer);
    this.lastTurn = performance.now();
  }

  /** Stop ends the worker, so the page gets the files as they are written. */
  flush(isThorough = false): void {
    this.outbox.flush();
    const { folder } = this;
    const start = performance.now();
    if (!folder || this.journal.isReplaying || (start < this.nextFiles && !isThorough)) return;
    const paths = folder.paths();
    const changed = paths.flatMap((path) => {
      const bytes = folder.takeChange(path) as Bytes | undefined;
      return bytes ? [new File([bytes], path)] : [];
    });
    if (changed.length === 0 && JSON.stringify(paths) === this.paths) return;
    const removed = (JSON.parse(this.paths) as string[]).filter((path) => !paths.includes(path));
    this.outbox.send({ event: "files", changed, removed });
    [this.paths, this.nextFiles] = [JSON.stringify(paths), start + (performance.now() - start) / SHARE_OF_FILES];
  }

  noteWaiting(isWaiting: boolean): void {
    if (isWaiting !== this.isWaiting) this.outbox.send({ event: "waiting", isWaiting });
    this.isWaiting = isWaiting;
  }

  isReplaying(): boolean {
    return this.journal.isReplaying;
  }

  begin(isHosted: boolean): void {
    if (isHosted) this.outbox.send({ event: "greeted" });
  }

  write(bytes: Uint8Array, isError: boolean): void {
    const fresh = bytes.subarray(Math.min(bytes.length, this.delivered - this.written));
    this.written += bytes.length;
    this.delivered = Math.max(this.delivered, this.written);
    if (fresh.length > 0) this.outbox.write(fresh, isError);
  }

  /** No bytes at the end of input, and nothing if there are none yet. */
  read(most: number): Uint8Array | undefined {
    const portion = this.journal.answer("read", () => this.feed.read(most));
    if (portion && !this.journal.isReplaying) this.noteWaiting(false);
    return portion?.bytes;
  }

  /** These two are in milliseconds. */
  elapsed(): number {
    return this.journal.answer("elapsed", () => performance.now() - this.began);
  }

  date(): number {
    return this.journal.answer("date", () => Date.now());
  }

  random(count: number): Uint8Array {
    return this.journal.answer("random", () => crypto.getRandomValues(new Uint8Array(Math.min(count, MOST_RANDOM))));
  }

  words(): string[] {
    return this.setting.words;
  }

  /** Its rows and columns, if the stream is one. */
  terminal(isInput: boolean): Uint16Array | undefined {
    return this.journal.answer("terminal", () => (isInput && !this.feed.isTerminal ? undefined : Uint16Array.from(this.size)));
  }

  setMode(flags: Uint8Array, dropsInput: boolean): void {
    if (this.journal.isReplaying) return;
    const [editsLines = true, echoes = true, signals = true, mapsEnter = true, mapsLineFeeds = true] = Array.from(flags, Boolean);
    if (dropsInput) this.feed.dropTyped();
    this.outbox.send({ event: "mode", mode: { editsLines, echoes, signals, mapsEnter, mapsLineFeeds } });
  }

  /** Red, green and blue for each pixel. A width of 0 takes the picture away. */
  show(width: number, pixels: Bytes): void {
    if (!this.journal.isReplaying) this.outbox.show(width, pixels);
  }

  key(): number | undefined {
    const event = this.journal.answer("key", () => {
      if (!this.keys && this.feed.isTerminal) this.outbox.send({ event: "wantsKeys" });
      this.keys ??= [];
      if (this.keys.length > 0 || this.feed.isTerminal) return this.keys.shift();
      // Of input that is filled in, each byte is a key.
      const byte = this.feed.read(1)?.bytes[0];
      if (byte === undefined) return NO_MORE_KEYS;
      const key = byte === 10 ? 13 : String.fromCharCode(byte).toLowerCase().charCodeAt(0);
      this.keys.push(2 * key);
      return 2 * key + 1;
    });
    if (event !== undefined) this.noteWaiting(false);
    return event;
  }

  holdSignals(held: number): void {
    this.outbox.send({ event: "holdsInterrupt", holds: (held & INTERRUPT) !== 0 });
  }

  takeSignals(): number {
    return this.journal.answer("signals", () => {
      const { signals } = this;
      this.signals = 0;
      return signals;
    });
  }
}
