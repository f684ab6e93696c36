// The work that the user starts. It shows as busy, can be stopped, and says in the panel why it failed.
import type { Engine } from "../engine/engine.js";
import { byId } from "./dom.js";
import type { Editor } from "./editor.js";
import type { Panel } from "./panel.js";
import { Failure, type Remote, Stopped } from "./remote.js";

/** In milliseconds. */
const SLOW = 500;

export class Jobs {
  private readonly underWay = new Set<{ title: string; start: number }>();

  constructor(
    private readonly engine: Remote<Engine>,
    private readonly panel: Panel,
    private readonly editor: Editor,
  ) {
    byId("stop").onclick = (): void => {
      engine.stop();
      panel.showOutput([{ text: "Stopped.", kind: "note" }]);
    };
  }

  /** Stops all, if one with this title has been under way for long enough to be worth a new worker. */
  stopSlow(title: string): void {
    if ([...this.underWay].some((job) => job.title === title && performance.now() - job.start > SLOW))
      this.engine.stop();
  }

  private update(): void {
    const [first] = this.underWay;
    document.body.ariaBusy = String(first !== undefined);
    byId("busy").hidden = first === undefined;
    byId("busy-title").textContent = first?.title ?? "";
  }

  async run(title: string, work: () => Promise<unknown>): Promise<void> {
    const job = { title, start: performance.now() };
    this.underWay.add(job);
    this.update();
    try {
      await work();
    } catch (error) {
      if (error instanceof Stopped) return;
      if (!(error instanceof Failure)) throw error;
      const { message, span } = error;
      const isHere = span?.source.name === this.editor.source.name;
      this.panel.showOutput([
        { text: message, kind: "error", go: isHere ? () => this.editor.goTo(span.start) : undefined },
      ]);
    } finally {
      this.underWay.delete(job);
      this.update();
    }
  }
}
