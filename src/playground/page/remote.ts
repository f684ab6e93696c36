// A service in a worker. Stopping it fails the calls that wait, and starts another with the same files.
import type { Span } from "../../language/source.js";
import type { Reply } from "../engine/worker.js";

export class Stopped extends Error {}

export class Failure extends Error {
  constructor(
    message: string,
    readonly span?: Span,
  ) {
    super(message);
  }
}

type Method<Service, Name extends keyof Service> = Extract<Service[Name], (...args: never[]) => unknown>;

export class Remote<Service> {
  private worker: Worker;
  private readonly waiting: PromiseWithResolvers<unknown>[] = [];
  private readonly files = new Map<string, Uint8Array>();

  constructor(private readonly name: "adviser" | "engine") {
    this.worker = this.started();
  }

  private started(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module", name: this.name });
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
      const { resolve, reject } = this.waiting.shift()!;
      if ("error" in data) reject(new Failure(data.error, data.span));
      else resolve(data.value);
    };
    worker.onerror = (): void => {
      for (const { reject } of this.waiting.splice(0))
        reject(new Failure("the engine could not be loaded; reload the page"));
    };
    return worker;
  }

  private send(method: PropertyKey, args: unknown[]): Promise<unknown> {
    this.worker.postMessage({ method, args });
    this.waiting.push(Promise.withResolvers());
    return this.waiting.at(-1)!.promise;
  }

  call<Name extends keyof Service>(
    method: Name,
    ...args: Parameters<Method<Service, Name>>
  ): Promise<Awaited<ReturnType<Method<Service, Name>>>> {
    return this.send(method, args) as never;
  }

  addFile(name: string, bytes: Uint8Array): void {
    this.files.set(name, bytes);
    // If it is stopped first, the next worker gets the file.
    this.send("addFile", [name, bytes]).catch(() => {});
  }

  stop(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
    for (const { reject } of this.waiting.splice(0)) reject(new Stopped());
    this.worker = this.started();
    for (const [name, bytes] of this.files) this.addFile(name, bytes);
  }
}
