// Optimised loops leave nothing for the garbage collector.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/command.js";

/** What V8 allocates for one real. */
const BOXED_REAL = 16;
/** With these, when V8 optimises a function does not depend on the machine's load. */
const FLAGS = ["--no-concurrent-recompilation", "--no-concurrent-osr"];

test.each(["faces", "volumes", "clusters", "projections"])(
  "a turn of a loop over %s allocates less than one real",
  (name) => {
    const printed = execFileSync(process.execPath, [...FLAGS, join(ROOT, "test/support/allocating.js"), name], {
      encoding: "utf8",
    });
    expect(parseFloat(printed)).toBeLessThan(BOXED_REAL);
  },
);
