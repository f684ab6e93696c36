// The inspector and the graph editor, in the package as it is installed. A page takes seconds to open, so each test does much.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { lacksBrowser, screenshot, useBrowser } from "../support/browser.js";
import { ROOT, workspace } from "../support/command.js";
import { drive } from "../support/playground.js";
import { pixelsOf } from "../support/pixels.js";
import { installTarball } from "../support/tarball.js";

const openPage = useBrowser();
let folder;
let command;

async function playground(place, ...names) {
  const [url] = await place.start("view", ...names).until(/http\S+/);
  const driver = await drive(await openPage(url));
  const open = async (files) => {
    const list = Object.entries(files).map(([name, text]) => ({ name, mimeType: "", buffer: Buffer.from(text) }));
    await driver.page.setInputFiles("#chooser", list);
  };
  /** By the keyboard, which is also quicker than the mouse. */
  const press = (id) => driver.page.press(id, "Enter");
  return { ...driver, open, press };
}

/** How many of some evenly spread pixels of the view have the purple of a model's edges. */
async function purpleIn(page) {
  const { at } = pixelsOf(await page.locator("#canvas").screenshot());
  const pixels = Array.from({ length: 200 * 200 }, (_, k) => at((k % 200) / 200, Math.floor(k / 200) / 200));
  return pixels.filter(([red, green, blue]) => red > 150 && green < 60 && blue > 170).length;
}

const SPLIT = `// Puts a vertex on an edge.
rule split {
  match { hook a<2,3> -0- b<2,3> }
  replace {
    a<2,3> -0- c<2,3> // the first half
    b<2,3>
  }
}
`;
const QUAD = "v 0 0 0\nv 2 0 0\nv 3 2 0\nv 0 3 0\n";
const LONG = /^\/\/ long\.rules\n[^`]*/m.exec(readFileSync(join(ROOT, "docs/proofs.md"), "utf8"))[0];

describe.skipIf(lacksBrowser)("from an installed tarball", () => {
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "dipus-"));
    command = installTarball(folder);
  }, 120_000);
  afterAll(() => rmSync(folder, { recursive: true }));

  test("a mesh alone is inspected", async () => {
    const place = workspace({}, command);
    place.dipus("run examples/samples.rules --program pressed -o pressed.vtu");
    const { page, shows, idle, clickView, open, press, download } = await playground(place, "pressed.vtu");
    expect([await page.isVisible("#editor"), await page.isVisible("#inspector")]).toEqual([false, true]);
    await shows("#shown", "320 of 320 cells");

    const { quality } = JSON.parse(place.dipus("info pressed.vtu --json").stdout);
    expect(await page.locator("#measure option").evaluateAll((all) => all.map(({ value }) => value))).toEqual(
      Object.keys(quality),
    );
    await page.selectOption("#measure", "skew");
    await shows("#statistics", `max ${+quality.skew.max.toPrecision(4)}`);
    await shows("#legend", "skew");
    await page.selectOption("#measure", "scaledJacobian");
    await shows("#statistics", `min ${+quality.scaledJacobian.min.toPrecision(4)}`);
    const bar = page.locator("#histogram button").first();
    await bar.press("Enter");
    await shows("#shown", new RegExp(`^${parseInt(await bar.getAttribute("aria-label"))} of 320`));
    await page.fill("#threshold", "0.6");
    await page.fill("#from", "2");
    await shows("#shown", /^0 of 320/);
    await page.fill("#from", "");
    await page.fill("#below", "0.8");
    await page.check("#singular");
    await shows("#legend", "singular, on the boundary: 84");
    await screenshot(page, "filtered");

    await press("#worst");
    await shows("#ranked", `Cell 1 of 320, worst first: ${+quality.scaledJacobian.min.toPrecision(4)}`);
    await shows("#shown", /^1 of 320/);
    await screenshot(page, "worst");
    expect(`${await download("Picture as .svg")}`.match(/<(polygon|path)/g).length).toBeLessThan(20);
    await press("#better");
    await shows("#ranked", "Cell 2 of");
    await press("#worse");
    await shows("#ranked", "Cell 1 of");
    await press("#show-all");
    await shows("#shown", /^320 of/);
    await page.uncheck("#outline");
    await page.press("#peel", "ArrowRight");
    await shows("#shown", /^108 of/);
    await page.press("#peel", "Home");

    await page.fill("#normal-y", "1");
    await page.fill("#share", "0");
    await shows("#shown", /^5 of/);
    await press("#flip");
    await shows("#shown", /^320 of/);
    await page.fill("#share", "0.5");
    await press("#face-eye");
    expect(await page.inputValue("#cut")).toBe("any");
    expect(+(await page.inputValue("#normal-y"))).toBeCloseTo(-0.64, 1);
    await page.selectOption("#cut", "");
    await idle();
    await clickView(0.02, 0.15);
    await press("#picked-sheet");
    await shows("#sheet-text", /It has 40 cells/);
    await shows("#sheet-count", "of 21");
    await page.fill("#sheet", "99");
    await shows("#shown", /^(40|64) of/);
    await press("#inspector-toggle");
    expect(await page.isVisible("#inspector")).toBe(false);

    await open({ "<b>.xml": place.read("examples/cylinder.xml") });
    await shows("#summary", "triangles");
    await shows("#sheet-text", "only hexahedra");
    await page.selectOption("#model", "own");
    await shows("#legend", "edges of the CAD model");
    await expect.poll(() => purpleIn(page)).toBeGreaterThan(50);
    await screenshot(page, "model");
    await page.selectOption("#input", { label: "pressed.vtu" });
    await shows("#shown", "320 of");
    await page.selectOption("#model", { label: "<b>.xml" });
    await shows("#legend", "edges of the CAD model");
    await press("#rules-toggle");
    expect(await page.isVisible("#editor")).toBe(true);

    await open({ "loose.obj": `${QUAD}f 1 2 3\nl 1 4\n` });
    await shows("#notes", "1 note");
    await press("#notes");
    expect(await page.isVisible("#output .note")).toBe(true);
  });

  test("a rule is edited as a graph, inferred, and its witness opened", async () => {
    const { page, shows, idle, open, press } = await playground(workspace({ "a.rules": SPLIT }, command), "a.rules");
    page.on("dialog", (dialog) => dialog.accept());
    const item = (name) => page.locator(`#right-graph [data-item="${name}"]`);
    const middle = async (locator) => {
      const { x, y, width, height } = await locator.boundingBox();
      return [x + width / 2, y + height / 2];
    };
    const drag = async (from, to) => {
      await page.mouse.move(...from);
      await page.mouse.down();
      await page.mouse.move(...to, { steps: 2 });
      await page.mouse.up();
      await idle();
    };
    const enter = async (id, text) => {
      await page.fill(id, text);
      await press(id);
      await idle();
    };
    expect(await page.locator(".node.error").evaluateAll((all) => all.map(({ dataset }) => dataset.item))).toEqual([
      "node c",
      "node b",
    ]);
    await press("#add-right");
    await shows(".cm-content", "n1<2,3>");
    await idle();
    await enter("#node-name", "<i>");
    await shows("#graph-messages", '"<i>" is no name');
    await enter("#node-name", "d");
    await screenshot(page, "broken");
    const before = await middle(item("node d"));
    await drag(before, [before[0] - 10, before[1] + 25]);
    expect(await middle(item("node d"))).not.toEqual(before);
    await drag(await middle(item("node d").locator(".handle")), await middle(item("node a")));
    await shows(".cm-content", "d<2,3> -1- a");
    const [a, d] = [await middle(item("node a")), await middle(item("node d"))];
    const tag = await middle(item("arc a -1- d").locator(".tag"));
    await drag(
      [tag[0] + Math.sign(a[0] - d[0]) * 3, tag[1] + Math.sign(a[1] - d[1]) * 3],
      await middle(item("node c")),
    );
    await shows(".cm-content", /(c<2,3> -1- d|d<2,3> -1- c)/);
    await item("node d").press("Enter");
    await page.selectOption("#arc-target", "b");
    await press("#add-arc");
    await idle();
    await page.selectOption("#arc-label", "1");
    await item("arc b -1- d").waitFor();
    await idle();
    await page.selectOption("#arc-from", "a");
    await item("arc a -1- b").waitFor();
    await idle();
    await page.selectOption("#arc-to", "d");
    await item("arc a -1- d").waitFor();
    await idle();
    await page.selectOption("#arc-from", "b");
    await item("arc b -1- d").waitFor();
    await idle();
    await page.selectOption("#arc-label", "0");
    await shows("#verdict", /1 error.*position/);
    await item("node c").press("Enter");
    await enter("#node-position", "center(a<0>)");
    await shows("#verdict", "Valid");
    await shows(".cm-content", "// the first half");
    await screenshot(page, "mended");

    await enter("#node-labels", "2,_");
    await shows(".cm-content", "c<2,_>");
    await page.check("#node-kept");
    await shows(".cm-content", "b<2,3>; c<2,_> }");
    await page.locator('#left-graph [data-item="node c"]').press("Enter");
    await page.check("#node-maybe");
    await shows(".cm-content", "maybe c<2,_>");
    await page.check("#node-hook");
    await shows(".cm-content", "hook maybe c<2,_>");
    await press("#remove-node");
    await shows(".cm-content", "b<2,3> }");
    await item("arc b -0- d").press("Delete");
    await item("arc b -0- d").waitFor({ state: "detached" });
    await page.keyboard.press("Control+z");
    await item("arc b -0- d").press("Enter");
    await press("#remove-arc");
    await item("arc b -0- d").waitFor({ state: "detached" });
    await page.locator("#left-graph").dblclick({ position: { x: 40, y: 15 } });
    await shows(".cm-content", "b<2,3>; n1<2,3> }");

    await page.press(".cm-content", "Control+End");
    await page.keyboard.type("rule");
    await shows("#outdated", "out of date: the text has a syntax error");
    expect([await item("node d").count(), await page.isDisabled("#add-left")]).toEqual([1, true]);
    await screenshot(page, "outdated");
    await page.keyboard.press("Control+z");
    await press("#new-rule");
    await shows("#scheme-name", "rule1");
    expect(await page.isVisible("#outdated")).toBe(false);

    const chain = Array.from({ length: 40 }, (_, k) => `n${k} -${k % 2}- n${(k + 1) % 40}`).join("; ");
    await open({ "large.rules": `rule large { match {} replace { ${chain} } }` });
    await shows("#scheme-name", "large");
    const outside = () =>
      page.locator("#right-graph .node").evaluateAll((all) => {
        const pane = all[0].closest("#panel").getBoundingClientRect();
        const boxes = all.map((node) => node.getBoundingClientRect());
        return boxes.filter((box) => box.left < pane.left || box.right > pane.right || box.bottom > pane.bottom).length;
      });
    const width = async () => (await item("node n0").boundingBox()).width;
    expect(await outside()).toBe(0);
    const fitted = await width();
    await press("#zoom-in");
    expect((await width()) / fitted).toBeCloseTo(1.4, 1);
    await press("#zoom-out");
    await page.mouse.move(...(await middle(item("node n0"))));
    await page.mouse.wheel(0, -600);
    await expect.poll(outside).toBeGreaterThan(0);
    await item("node n0").press("ArrowLeft");
    await press("#tidy");
    await press("#fit-graph");
    await press("#enlarge");
    await expect.poll(width).toBeGreaterThan(1.5 * fitted);
    expect(await outside()).toBe(0);
    await screenshot(page, "large");
    await press("#enlarge");

    await open({
      "one.obj": `${QUAD}f 1 2 3 4\n`,
      "fan.obj": `${QUAD}v 1.25 1.25 0\nf 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5\n`,
    });
    await shows("#summary", "1 quad");
    await press("#infer");
    await press("#cancel-inference");
    expect(await page.isVisible("#inference")).toBe(false);
    await press("#infer");
    await page.fill("#orbit", "none");
    await page.selectOption("#after", { label: "one.obj" });
    await press("#start-inference");
    await shows("#output", "the two meshes are the same");
    await press("#infer");
    await page.fill("#inferred-name", "fan");
    await page.fill("#orbit", "0,1");
    await page.fill("#tolerance", "0.001");
    await screenshot(page, "infer");
    await press("#start-inference");
    await shows(".cm-content", "Inferred from the change from one.obj to fan.obj");
    await idle();
    await press("#run");
    await shows("#summary", "4 triangles");
    await page.press(".cm-content", "Space");
    await page.locator("#outdated-mesh").waitFor();

    await open({ "long.rules": LONG });
    await shows("#file-name", "long.rules");
    await idle();
    await press("#verify");
    await page.getByText("Open a witness").press("Enter");
    await shows("#output", "On it, halveLong stops at long.rules:4:3");
    await shows("#summary", /^1 triangle/);
    await screenshot(page, "witness");
    await press("#run");
    await shows("#output", /long.rules:4:3: error: no pattern/);
  });
});
