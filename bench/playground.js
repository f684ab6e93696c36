// How long the playground takes to answer, on 100,000 hexahedra in Chromium without a graphics card.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { timed } from "./measuring.js";

/** The vertices are shaken, so that a filter by quality leaves cells all over, which is the most to draw. */
const RULES = `import "box"
program shaken {
  box(50, 50, 40)
  set v.position = let p = v.position in p + 0.2 * (sin(7 * p.y * p.z), sin(5 * p.z * p.x), sin(3 * p.x * p.y)) for vertices v
}
program stepped {
  repeat 20 { set v.position = 1.01 * v.position for vertices v }
}
`;

export async function benchPlayground() {
  writeFileSync("build/view.rules", RULES);
  timed(["run", "build/view.rules", "--program", "shaken", "-o", "build/view.vtu", "--quiet"]);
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
    "turn the cut": () => page.fill("#normal-x", "0.5"),
    "end the cut": () => page.selectOption("#cut", ""),
    "colour by quality": () => page.selectOption("#colour", "quality"),
    "another measure": () => page.selectOption("#measure", "shape"),
    "keep the worst few": () => page.fill("#threshold", "0.3"),
    "keep a quarter, scattered": () => page.fill("#threshold", "0.74"),
    "go to the worst cell": () => page.press("#worst", "Enter"),
    "next worst": () => page.press("#better", "Enter"),
    "clear the filters": () => page.press("#show-all", "Enter"),
    peel: () => page.fill("#peel", "5"),
    "singular edges": () => page.check("#singular"),
    "one sheet": () => page.fill("#sheet", "20"),
    "another sheet": () => page.fill("#sheet", "21"),
    "close the inspector": () => page.press("#inspector-toggle", "Enter"),
    "open rules": () => page.setInputFiles("#chooser", "build/view.rules"),
    pick: () =>
      page.selectOption("#tool", { label: "splitSheet (sheet rule)" }).then(() => page.mouse.click(1080, 430)),
    "split a sheet": () => page.click("#apply"),
    undo: () => page.click("#undo"),
    "choose a program": () => page.selectOption("#program", "stepped"),
    ...Object.fromEntries([1, 2, 3, 4].map((k) => [`step ${k}`, () => page.press("#step", "Enter")])),
  };
  try {
    for (const [name, act] of Object.entries(actions)) {
      // Without a graphics card a frame is slow, and must not be counted with the next action.
      await page.screenshot();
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
