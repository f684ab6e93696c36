// What a person does with the playground's page, and sees on it.
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { pixelsOf } from "./pixels.js";

/** Waits until the page has loaded. */
export async function drive(page) {
  const idle = () => page.waitForSelector("body[aria-busy=false]:has(#verdict[aria-busy=false])");
  const shows = (selector, wanted) => expect.poll(() => page.innerText(selector), { timeout: 60_000 }).toMatch(wanted);
  /** At shares of the view's shorter side, from its centre. */
  const clickView = async (x, y, clickCount = 1) => {
    const { x: left, y: top, width, height } = await page.locator("#canvas").boundingBox();
    await page.mouse.click(
      left + width / 2 + x * Math.min(width, height),
      top + height / 2 - y * Math.min(width, height),
      { clickCount },
    );
    await idle();
  };
  const download = async (choice) => {
    await page.click("#download");
    const [file] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name: choice, exact: true }).click(),
    ]);
    return readFileSync(await file.path());
  };
  const choose = async (name) => {
    await page.click("#library");
    await page.click(`.card[name="${name}"]`);
    await idle();
  };
  await idle();
  const centre = async () => pixelsOf(await page.locator("#canvas").screenshot()).at(0.52, 0.47);
  return { page, idle, shows, clickView, download, choose, centre };
}
