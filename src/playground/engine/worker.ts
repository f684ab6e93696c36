// Calls the methods that the page asks for, one at a time.
import { DipusError, isOutOfMemory } from "../../base/errors.js";
import { originOf, RuleError } from "../../language/diagnostics.js";
import type { Span } from "../../language/source.js";
import { Adviser } from "./adviser.js";
import { Engine } from "./engine.js";
import { Folder } from "./folder.js";

export interface Request {
  method: string;
  args: unknown[];
}

/** Answers come in the order of the requests. */
export type Reply = { value: unknown } | { error: string; span?: Span };

const service = self.name === "adviser" ? new Adviser(new Folder()) : new Engine(new Folder());

function explained(error: unknown): Reply {
  const { message } = error as Error;
  if (error instanceof RuleError) return { error: message, span: originOf(error.diagnostics[0]).span };
  if (error instanceof DipusError) return { error: message };
  return {
    error: isOutOfMemory(error) ? "the browser has not enough memory for this mesh" : `Dipus has a bug: ${message}`,
  };
}

let queue = Promise.resolve();
self.onmessage = ({ data: { method, args } }: MessageEvent<Request>): void => {
  queue = queue.then(async () => {
    try {
      self.postMessage({ value: await Reflect.apply(Reflect.get(service, method), service, args) });
    } catch (error) {
      self.postMessage(explained(error));
    }
  });
};
