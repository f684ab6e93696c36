// Ends a call into OpenCascade that does not return. V8 can stop a script from another thread, even within WebAssembly.
import { runInThisContext } from "node:vm";
import { DipusError } from "../base/errors.js";

const KEY = "dipusKernelCall";

/** In seconds. The longest step of reading a file of 1,000 faces takes a few. */
export const USUAL_KERNEL_LIMIT = 300;

/** What OpenCascade is doing, while it is in a call that may take long. */
export const kernelState: { activity?: string } = {};

export function withinLimit<T>(seconds: number, activity: string, call: () => T): T {
  Object.assign(globalThis, { [KEY]: call });
  kernelState.activity = activity;
  try {
    return runInThisContext(`${KEY}()`, {
      timeout: Math.min(Math.ceil(1000 * seconds), 2 ** 31 - 1),
      displayErrors: false,
    });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new DipusError(
      "limit",
      `OpenCascade was stopped after ${seconds} s of ${activity}; --kernel-limit gives it longer`,
    );
  } finally {
    kernelState.activity = undefined;
  }
}
