// Uses the playground as a person does.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { summarize } from "../../src/api/index.js";
import { lacksBrowser, serve, useBrowser } from "../support/browser.js";
import { ROOT, workspace } from "../support/command.js";
import { read } from "../support/dipus.js";
import { classic, CUBE, hdf5 } from "../support/exodus.js";
import { drive } from "../support/playground.js";

const openPage = useBrowser();

const playgroundAt = async (url) => drive(await openPage(url));

async function playground(files, ...names) {
  const [url] = await workspace(files)
    .start("view", ...names)
    .until(/http\S+/);
  return playgroundAt(url);
}

const SQUARES = "v 0 0 0\nv 1 0 0\nv 2 0 0\nv 0 1 0\nv 1 1 0\nv 2 1 0\nf 1 2 5 4\nf 2 3 6 5\n";

describe.skipIf(lacksBrowser)("in Chromium", () => {
  test("a second mesh is chosen among the files", async () => {
    const { page, shows } = await playground({}, "examples/elbow.mesh", "join");
    await page.selectOption("select[name=other]", "dipus/examples/duct.mesh");
    await shows("#summary", "192 hexahedra");
  });

  test.each([classic, hdf5])("Exodus is read as $name", async (encode) => {
    const { shows } = await playground({ "cube.exo": encode(CUBE) }, "cube.exo", "refine");
    await shows("#summary", "1 hexahedron");
  });

  test("it opens on a rule beside its result, and the editor checks, completes, explains and formats", async () => {
    const { page, shows, download } = await playground({});
    await shows("#summary", "32 triangles, 24 quads");
    expect([
      await page.innerText("#verdict"),
      await page.locator("#drawing .node").count(),
      await page.locator("#drawing .created").count(),
    ]).toEqual(["Valid", 4, 2]);
    await page.locator(".token-name", { hasText: "center" }).hover();
    await shows(".explanation", "The mean of a cell's distinct vertices.");
    await page.click(".cm-content");
    await page.keyboard.press("Control+End");
    await page.keyboard.type("function   half(f: face) = are");
    await shows("#verdict", /1 error: .*are/);
    await page.locator(".cm-lintRange-error", { hasText: "are" }).waitFor();
    await page.locator(".cm-tooltip-autocomplete li", { hasText: /^area$/ }).click();
    await page.keyboard.type("(f)/2");
    await shows("#verdict", "Valid");
    await page.click("#format");
    await shows(".cm-content", "function half(f: face) = area(f) / 2");
    expect(`${await download("The rules")}`).toMatch(/^\/\/ Raises a spike[^]*area\(f\) \/ 2\n$/);
  });

  test("a program runs with its controls and steps through its statements, and the mesh downloads", async () => {
    const { page, idle, shows, download, centre } = await playground({}, "examples/elbow.mesh", "refine");
    await shows("#summary", "144 hexahedra");
    for (const statement of ["split edges into 2", "replace faces with quarters", "replace volumes with eighths"]) {
      await page.click("#step");
      await shows(".next-statement", statement);
      await idle();
    }
    await shows("#summary", "144 polyhedra · 1,656 vertices");
    await page.click("#back");
    await shows("#summary", "1,068 vertices");
    await page.fill("[name=levels]", "2");
    await page.keyboard.press("Enter");
    await shows("#summary", "9,216 hexahedra");
    expect(summarize(read("a.msh", await download("Mesh as .msh"))).volumes).toBe(9216);
    const plain = await centre();
    await page.selectOption("#colour", "quality");
    await shows("#legend", "scaled Jacobian");
    await expect.poll(centre).not.toEqual(plain);
    await page.selectOption("#cut", "x");
    await page.fill("#share", "0.05");
    await expect.poll(async () => Math.min(...(await centre()))).toBeGreaterThan(230);
    await page.click("#undo");
    await shows("#summary", "144 hexahedra");
  });

  test("rules apply at picked darts and sheets, with undo", async () => {
    const { page, idle, shows, clickView } = await playground({ "two.obj": SQUARES }, "two.obj", "edits");
    await page.selectOption("#tool", { label: "splitSheet (sheet rule)" });
    await clickView(-0.4, 0.05);
    await shows("#picks", "A sheet of 2 cells");
    await page.fill("[name=parts]", "3");
    await page.click("#apply");
    await shows("#summary", "6 quads");
    await page.keyboard.press("Control+z");
    await shows("#summary", "2 quads");
    await page.selectOption("#tool", { label: "unsewEdges (rule)" });
    await page.check("#darts");
    await shows("#legend", "link 2");
    await idle();
    await clickView(-0.07, 0.08);
    await shows("#picks", "at (1, 1, 0)");
    await page.click("#picks >> text=@0");
    await shows("#picks", "at (1, 0, 0)");
    await clickView(-0.35, 0.08, 2);
    await shows("#output", "unsewEdges does not match there");
    await clickView(-0.07, 0.08, 2);
    await shows("#summary", "8 vertices");
    await page.selectOption("#tool", { label: "sewEdges (rule)" });
    await clickView(-0.07, 0.08);
    await shows("#tool-hint", "Click 1 more dart");
    await clickView(0.07, 0.08);
    await page.click("#apply");
    await shows("#summary", "6 vertices");
  });

  test("a failed proof draws its missing cases, and they can be inserted or filled in", async () => {
    const text =
      "attribute cut: bool on edge merge any\nface patterns halves {}\nverify all {\n  given triangle\n  choose cut on edges\n  split edges e where e.cut into 2\n  expect faces match halves\n}\n";
    const { page, shows } = await playground({ "a.rules": text }, "a.rules");
    await page.click("#verify");
    await shows("#proofs", "4 classes have no pattern");
    expect(
      await page
        .locator("#proofs figure")
        .evaluateAll((all) => all.map((figure) => figure.querySelectorAll("circle").length)),
    ).toEqual([3, 4, 5, 6]);
    expect(await page.locator("#proofs figure").nth(1).getAttribute("title")).toContain("line 5 marks the edge at");
    await page.getByText("Insert pattern").nth(1).click();
    await shows(".cm-content", "pattern case2 {");
    await page.click("#verify");
    await shows("#proofs", "3 classes have no pattern");
    await page.getByText("Fill in all of them").click();
    await shows("#proofs", "holds over 8 configurations in 4 classes");
  });

  test("a run that does not end can be stopped, and nothing is lost", async () => {
    const text =
      'import "refine"\nprogram slow(rounds: int = 0) {\n  refine\n  repeat rounds { repeat 10000 { repeat 10000 { let x = 1 } } }\n}';
    const { page, shows } = await playground({ "two.obj": SQUARES, "a.rules": text }, "two.obj", "a.rules");
    await page.click("#run");
    await shows("#summary", "8 quads");
    await page.fill("[name=rounds]", "10000");
    await page.keyboard.press("Enter");
    await page.click(".cm-content");
    await page.keyboard.type(" oops");
    await shows("#verdict", "1 error");
    await page.click("#stop");
    await page.click("#undo");
    await shows("#summary", "2 quads");
    await page.click("#redo");
    await shows("#summary", "8 quads");
  });

  test("files open from the disk, their text stays text, and a damaged one changes nothing", async () => {
    const { page, shows } = await playground({});
    const open = (name, content) =>
      page.setInputFiles("#chooser", { name, mimeType: "text/plain", buffer: Buffer.from(content) });
    await open("<i>.obj", SQUARES.replace("f 1", "g <img/src=x>\nf 1"));
    await shows("#summary", "2 quads");
    await page.selectOption("#colour", "group");
    await shows("#legend", "<img/src=x>");
    await open("bad.obj", "v 0 0 0\nf 1 2 3\n");
    await shows("#output", /bad.obj.*error/);
    await shows("#origin", "<i>.obj");
    await open("modeler.jme", readFileSync(join(ROOT, "examples/modeler.jme")));
    await shows("#drawing", "Fan");
    await page.selectOption("#tool", { label: "Fan (rule)" });
  });

  test("as a static site in a folder of any server, the library runs, on STEP too", async () => {
    const { dipus, folder } = workspace();
    dipus("view --site site");
    const { page, shows, choose } = await playgroundAt(`${await serve(folder)}/site/index.html`);
    await choose("conformal");
    await shows("#legend", /hexahedron\s+prism\s+pyramid\s+tetrahedron/);
    await choose("hex-mesh");
    await shows("#summary", /^[\d,]+ hexahedra/);
    expect(await page.inputValue("#colour")).toBe("group");
  });

  test("a mesh of 100,000 cells is drawn, cut and picked", async () => {
    const { page, shows, clickView, idle } = await playground(
      { "a.rules": 'import "box"\nimport "refine"\nprogram big { box(25, 25, 20); refine }' },
      "a.rules",
    );
    await page.click("#run");
    await shows("#summary", "100,000 hexahedra");
    await page.selectOption("#cut", "z");
    await idle();
    await clickView(0, -0.1);
    await shows("#picks", /A sheet of 2,[05]00 cells/);
    await page.check("#darts");
    await shows("#legend", "of 50,000 cells are shown");
  });

  test("the library bundles for a browser, with nothing of Node or of OpenCascade", async () => {
    const script = `import { emptyMap, Rules, writeMesh } from "dipus";
      const map = emptyMap();
      Rules.library("menger").run(map);
      document.title = new TextDecoder().decode(writeMesh(map, "a.vtk")).match(/CELLS \\d+/)[0];`;
    const { folder } = workspace({ "app.js": script, "index.html": '<script type="module" src="bundle.js"></script>' });
    const { metafile } = await build({
      entryPoints: [join(folder, "app.js")],
      outfile: join(folder, "bundle.js"),
      bundle: true,
      format: "esm",
      metafile: true,
    });
    expect(Object.keys(metafile.inputs).filter((name) => /opencascade|highs/.test(name))).toEqual([]);
    const page = await openPage(`${await serve(folder)}/index.html`);
    await expect.poll(() => page.title()).toBe("CELLS 20");
  });
});
