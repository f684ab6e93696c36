// Bounds the work of one proof. It counts no time, so every machine gives the same verdict.
import { grouped } from "../../base/words.js";
import { MAX_PROOF_STEPS } from "../limits.js";
import { Undecided } from "./undecided.js";

/** Told often how many steps a proof has taken. */
export type OnSteps = (proof: string, steps: number) => void;

/** A step is too short to tell of each. */
const STEPS_A_REPORT = 1024;

export class Effort {
  private steps = 0;
  private reported = 0;

  constructor(
    private readonly proof: string,
    private readonly onSteps?: OnSteps,
  ) {}

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps >= this.reported + STEPS_A_REPORT) this.onSteps?.(this.proof, (this.reported = this.steps));
    if (this.steps > MAX_PROOF_STEPS) throw new Undecided(`it takes more than ${grouped(MAX_PROOF_STEPS)} steps`);
  }
}
