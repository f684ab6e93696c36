// What the reading of a CAD file tells its user.
import type { Warn } from "../../base/errors.js";
import { counted } from "../../base/words.js";

/** Warnings about single faces and solids, after which the rest are only counted. */
const MAX_PLACED = 20;

/** How a message names a part of the file: `face #17`, and `file:line:column` if it has a line. */
export interface Origin {
  title: string;
  place?: string;
}

export class Reporter {
  private placed = 0;

  constructor(
    private readonly file: string,
    private readonly say: Warn = () => {},
    readonly progress: (activity: string) => void = () => {},
  ) {}

  note(message: string): void {
    this.say(`${this.file}: note: ${message}`);
  }

  warn(message: string): void {
    this.say(`${this.file}: warning: ${message}`);
  }

  /** The origin is found only if the warning is shown. */
  warnAt(originOf: () => Origin, message: string): void {
    if (++this.placed > MAX_PLACED) return;
    const { title, place = this.file } = originOf();
    this.say(`${place}: warning: ${`${title} ${message}`.trim()}`);
  }

  finish(): void {
    if (this.placed > MAX_PLACED) this.warn(`and ${counted(this.placed - MAX_PLACED, "more such warning")}`);
  }
}
