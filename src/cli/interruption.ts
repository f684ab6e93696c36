// Ctrl-C. A command never returns to the event loop, where a handler would run, so it is run in a script that the signal breaks.
import { runInThisContext } from "node:vm";
import { settleSave } from "./saving.js";
import { kernelState } from "./watchdog.js";

const KEY = "dipusCommand";

/** If `work` is interrupted, leaves no partial output, says so, and ends the process as the signal would have. */
export function interruptibly(work: () => void): void {
  try {
    Object.assign(globalThis, { [KEY]: work });
    runInThisContext(`${KEY}()`, { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    // A second Ctrl-C waits.
    process.on("SIGINT", () => {});
    const outcome = settleSave() ? "the output had been written whole" : "no file was changed";
    const during = kernelState.activity ? ` while OpenCascade was ${kernelState.activity}` : "";
    console.error(`${process.stderr.isTTY ? "\r\x1b[K" : ""}interrupted${during}; ${outcome}`);
    process.removeAllListeners("SIGINT").kill(process.pid, "SIGINT");
    process.exit(130);
  }
}
