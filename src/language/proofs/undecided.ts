// How a proof gives up.

/** Thrown by a statement that cannot be followed. Its message completes "… is not proved: ". */
export class Undecided extends Error {}

export const TOO_MANY = "this leads to too many cases";

/** The same, where a coarser way to follow it may still do. */
export class TooManyCases extends Undecided {
  constructor() {
    super(TOO_MANY);
  }
}
