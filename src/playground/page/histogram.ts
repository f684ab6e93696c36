// The histogram of a quality measure. Each bar is a button.
import { counted } from "../../base/words.js";
import { hexOf } from "../../viewing/palette.js";
import type { Histogram, Interval } from "../engine/quality.js";
import { byId, html } from "./dom.js";

export function valueText(value: number): string {
  return value === Infinity ? "∞" : String(+value.toPrecision(4));
}

export class HistogramView {
  private drawn = "";

  constructor(private readonly onBar: (interval: Interval) => void) {}

  private draw({ bars, count, min, mean, max }: Histogram): void {
    const tallest = Math.max(...bars.map((bar) => bar.count));
    const buttons = bars.map(({ from, below, count, colour }) => {
      const title = `${counted(count, "cell")} ${below === undefined ? "with no bound" : `from ${from} to ${below}`}`;
      const column = html("i");
      Object.assign(column.style, { height: `${(100 * count) / tallest}%`, background: hexOf(colour) });
      const onclick = (): void => this.onBar({ from, below });
      return html("button", { title, "aria-label": title, disabled: count === 0, onclick }, column);
    });
    byId("histogram").replaceChildren(...buttons);
    const ends = count > 0 ? [bars[0].from, bars.at(-1)!.below ?? Infinity] : [];
    byId("axis").replaceChildren(...ends.map((end) => html("span", {}, valueText(end))));
    byId("statistics").textContent =
      count > 0
        ? `min ${valueText(min)} · mean ${valueText(mean)} · max ${valueText(max)}`
        : "No cell has this measure.";
  }

  /** The bars outside the interval are faint. */
  show(histogram: Histogram, { from = -Infinity, below = Infinity }: Interval): void {
    // A bar that has the keyboard's focus keeps it, unless the histogram is another.
    if (JSON.stringify(histogram) !== this.drawn) this.draw(histogram);
    this.drawn = JSON.stringify(histogram);
    histogram.bars.forEach((bar, k) =>
      byId("histogram").children[k].classList.toggle("outside", bar.from >= below || (bar.below ?? Infinity) <= from),
    );
  }
}
