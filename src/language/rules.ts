import { DipusError } from "../base/errors.js";
import { closest } from "../base/words.js";
import type { GMap } from "../gmap/gmap.js";
import type { Diagnostic } from "./diagnostics.js";
import { loadUnit } from "./load.js";
import type { Unit } from "./model.js";
import { libraryNames, librarySource } from "./modules.js";
import type { Verification } from "./proofs/results.js";
import { verifyUnit } from "./proofs/verify.js";
import { prepareRun, type RunOptions, type RunResult } from "./run/run.js";
import type { FileHost } from "./source.js";

export interface LoadOptions {
  /** What messages call the file. Its relative imports start from here. */
  name?: string;
  /** Without it, the rules can import from the library only. */
  files?: FileHost;
}

/** A rule file that has been parsed and checked. */
export class Rules {
  private constructor(
    /** @internal */
    readonly unit: Unit,
    readonly warnings: readonly Diagnostic[],
  ) {}

  /** Parses and checks. Throws a `RuleError` with every mistake found. */
  static load(text: string, { name = "rules", files }: LoadOptions = {}): Rules {
    const { unit, warnings } = loadUnit({ name, text: text.replace(/^\ufeff/, "") }, files);
    return new Rules(unit, warnings);
  }

  /** A file of the standard library, such as "refine". */
  static library(name: string): Rules {
    const source = librarySource(name);
    if (source) return Rules.load(source.text, { name: source.name });
    const meant = closest(name, libraryNames());
    throw new DipusError(
      "file",
      `the library has no ${name}; ${meant ? `did you mean ${meant}?` : `it has ${libraryNames().join(", ")}`}`,
    );
  }

  /** Runs a program, changing `map`. If a statement fails, the map is as the one before it left it. */
  run(map: GMap, options: RunOptions = {}): RunResult {
    return prepareRun(this.unit, options)(map);
  }

  verify(): Verification {
    return verifyUnit(this.unit);
  }
}
