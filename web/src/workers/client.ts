import type { Language } from "../store/work";
import { libraryFor } from "./library";
import type { Reply, RunEvent, Services } from "./protocol";
// Its script is part of the page's own, so that starting one needs no server.
import LibraryWorker from "./worker?worker&inline";

/** A worker with the library in it. Once it is ended, no call to it ever returns. */
export class Client {
  private readonly worker = new LibraryWorker();
  private readonly waiting = new Map<number, { resolve: (value: unknown) => void; reject: (error: Error) => void }>();
  private readonly loaded: Promise<unknown>;
  private calls = 0;
  onEvent: (event: RunEvent) => void = () => undefined;

  constructor(language: Language) {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("event" in data) return this.onEvent(data);
      const caller = this.waiting.get(data.id);
      this.waiting.delete(data.id);
      if ("error" in data) caller?.reject(new Error(data.error));
      else caller?.resolve(data.value);
    };
    this.worker.onerror = () => {
      for (const { reject } of this.waiting.values()) reject(new Error("the page's worker failed; reload the page"));
    };
    this.loaded = libraryFor(language).then((library) => this.send("load", [library]));
  }

  async call<Method extends keyof Services>(
    method: Method,
    ...parameters: Parameters<Services[Method]>
  ): Promise<Awaited<ReturnType<Services[Method]>>> {
    await this.loaded;
    return (await this.send(method, parameters)) as Awaited<ReturnType<Services[Method]>>;
  }

  end(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
  }

  private send(method: keyof Services, parameters: unknown[]): Promise<unknown> {
    const id = this.calls++;
    this.worker.postMessage({ id, method, parameters });
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }
}
