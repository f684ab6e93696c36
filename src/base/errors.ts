import { pointText } from "./words.js";

/** What went wrong, for programs to tell errors apart. The message says it for people. */
export type ErrorCode =
  /** A mesh file that is damaged, or a mesh that a format cannot hold. */
  | "format"
  /** An edit or a mesh that would break the map's invariants. */
  | "topology"
  /** Input past one of the stated limits. */
  | "limit"
  /** A mistake in a rule file, or a run that it stopped. */
  | "rules"
  /** A call that names no program, an unknown parameter or a value of the wrong type. */
  | "usage"
  /** A file that cannot be read or written. */
  | "file";

/** An error that the input caused. Anything else thrown from this package is a bug in it. */
export class DipusError extends Error {
  override name = "DipusError";

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** Refuses a call whose arguments are not as they must be. */
export function demand(holds: boolean, cause: string): void {
  if (!holds) throw new DipusError("usage", cause);
}

/** The result of some work, or the error that its input caused. */
export function attempted<T>(work: () => T): T | DipusError {
  try {
    return work();
  } catch (error) {
    if (error instanceof DipusError) return error;
    throw error;
  }
}

/** For an edit whose arithmetic would leave a number that is not finite. */
export function overflowNear(place: readonly number[]): DipusError {
  return new DipusError("limit", `the numbers near ${pointText(place)} are too large to compute with`);
}

export function isOutOfMemory(error: unknown): boolean {
  return error instanceof RangeError && /allocation failed|array (buffer )?length/i.test(error.message);
}

/** Receives what a user should know about a step that still succeeded. */
export type Warn = (message: string) => void;
