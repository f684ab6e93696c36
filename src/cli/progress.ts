/** One line on a terminal that says what long work is doing. It appears only once a second has passed. */
export class Progress {
  private shownAt = 0;

  constructor(private readonly wanted: boolean) {}

  /** `isSilent` is for a step that cannot report again until it ends, and so must not be skipped. */
  show(activity: string, isSilent = false): void {
    const now = process.uptime();
    if (!this.wanted || !process.stderr.isTTY || (!isSilent && (now < 1 || now - this.shownAt < 0.05))) return;
    this.shownAt = now;
    const line = `${now.toFixed(0)} s  ${activity}`;
    process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
  }

  /** Clears the line when `work` ends, in whatever way. */
  during<T>(work: () => T): T {
    try {
      return work();
    } finally {
      this.clear();
    }
  }

  clear(): void {
    if (this.shownAt > 0) process.stderr.write("\r\x1b[K");
    this.shownAt = 0;
  }
}
