// How long the playground takes to answer, on 100,000 hexahedra in Chromium without a graphics card.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chromium } from "playwright-core";
import { timed } from "./measuring.js";

export async function benchPlayground() {
  timed(["run", "box", "--set", "nx=50", "--set", "ny=50", "--set", "nz=40", "-o", "build/view.vtu", "--quiet"]);
  const reading = timed(["info", "build/view.vtu"]).seconds;
  const server = spawn(process.execPath, ["../dist/cli/main.js", "view", "build/view.vtu", "--json"]);
  const executablePath = process.env.CHROMIUM ?? "/usr/bin/chromium";
  const [[printed], browser] = await Promise.all([
    once(server.stdout, "data"),
    chromium.launch({ executablePath, args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] }),
  ]);
  const page = await browser.newPage({ viewport: { width: 1400, height: 860 } });
  const actions = {
    open: () => page.goto(JSON.parse(printed).url),
    cut: () => page.selectOption("#cut", "y"),
    "colour by quality": () => page.selectOption("#colour", "quality"),
    pick: () =>
      page.selectOption("#tool", { label: "splitSheet (sheet rule)" }).then(() => page.mouse.click(1080, 430)),
    "split a sheet": () => page.click("#apply"),
    undo: () => page.click("#undo"),
  };
  try {
    for (const [name, act] of Object.entries(actions)) {
      const start = performance.now();
      await act();
      await page.waitForSelector("body[aria-busy=false]");
      const seconds = (performance.now() - start) / 1000;
      console.log(`${name}: ${seconds.toFixed(1)} s, ${(seconds / reading).toFixed(2)} times dipus info on that file`);
    }
  } finally {
    server.kill();
    await browser.close();
  }
}
