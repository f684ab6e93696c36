// What the reading of a CAD file tells its user.
import type { Warn } from "../../base/errors.js";
import { counted } from "../../base/words.js";

/** Warnings about single faces and solids, after which the rest are only counted. */
const MAX_PLACED = 20;

/** How a message names a part of the file: `face #17`, and `file:line:column` if it has a line. That takes a search. */
export interface Origin {
  title: string;
  place?: () => string;
}

interface Message {
  kind: "note" | "warning";
  text: string;
  origin?: Origin;
  /** What is wrong with the model, if a mesh of it would be wrong. */
  damage?: string;
}

/** It holds its messages back until the end, since a second reading of a solid takes back those of the first. */
export class Reporter {
  private messages: Message[] = [];

  constructor(
    private readonly file: string,
    private readonly say: Warn = () => {},
    readonly progress: (activity: string) => void = () => {},
  ) {}

  note(text: string): void {
    this.messages.push({ kind: "note", text });
  }

  warn(text: string): void {
    this.messages.push({ kind: "warning", text });
  }

  noteAt(origin: Origin, text: string): void {
    this.messages.push({ kind: "note", text, origin });
  }

  warnAt(origin: Origin, text: string): void {
    this.messages.push({ kind: "warning", text, origin });
  }

  /** A warning of what would make a mesh wrong, such as a face that is left out. */
  damageAt(origin: Origin, text: string): void {
    this.messages.push({ kind: "warning", text, origin, damage: `${origin.title} ${text}`.trim() });
  }

  get damage(): string[] {
    return this.messages.flatMap(({ damage }) => damage ?? []);
  }

  /** Gives a function that takes back all that is told from now on. */
  checkpoint(): () => void {
    const { length } = this.messages;
    return () => void this.messages.splice(length);
  }

  /** A fresh one, for a reading that may be thrown away. */
  forTrial(): Reporter {
    return new Reporter(this.file, undefined, this.progress);
  }

  /** Takes the messages of a trial in place of its own. */
  adopt(trial: Reporter): void {
    this.messages = trial.messages;
  }

  finish(): void {
    let placed = 0;
    for (const { kind, text, origin } of this.messages) {
      if (origin && ++placed > MAX_PLACED) continue;
      this.say(`${origin?.place?.() ?? this.file}: ${kind}: ${`${origin?.title ?? ""} ${text}`.trim()}`);
    }
    if (placed > MAX_PLACED)
      this.say(`${this.file}: warning: and ${counted(placed - MAX_PLACED, "more such warning")}`);
  }
}
