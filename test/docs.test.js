// Runs the examples of the README and the docs, page by page, as a reader would.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { commandsIn, fileNameOf, listingsIn } from "../scripts/listings.js";
import { Rules } from "../src/api/index.js";
import { ROOT, workspace } from "./support/command.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page) => listingsIn(textOf(page));

const lacksSolver = spawnSync("ccx", ["-v"]).error !== undefined && !process.env.CI;
if (lacksSolver) console.warn("The page that runs CalculiX is skipped, since there is no ccx on the path.");

/** What the console of a page may run. */
const PROGRAMS = {
  dipus: (words, { dipus }) => dipus(words.join(" ")),
  node: (words, { node }) => node(...words),
  ccx(words, { folder }) {
    const result = spawnSync("ccx", words, { cwd: folder, encoding: "utf8" });
    expect(result.stdout).toContain("Job finished");
    return result;
  },
};

const RUNNERS = {
  /** An addition to a set in an earlier file, or an example that stands alone. */
  rules(text, { write, read }) {
    const [, target, set] = /^\/\/ In (\S+), within (\w+):/.exec(text) ?? [];
    if (target) write(target, read(target).toString().replace(`patterns ${set} {`, `$&\n${text}`));
    else {
      const rules = Rules.load(text);
      expect([rules.warnings, rules.verify().holds]).toEqual([[], true]);
    }
  },
  console(text, place) {
    for (const { program, words, isRedirected, printed } of commandsIn(text)) {
      const { stdout, stderr } = PROGRAMS[program](words, place);
      expect(stderr + (isRedirected ? "" : stdout), words.join(" ")).toBe(printed);
    }
  },
  /** The comment that ends the example is what it prints. */
  js(text, { write, node }) {
    write("example.mjs", text);
    expect(node("example.mjs")).toMatchObject({ stderr: "", stdout: /\/\/ (.*\n)$/.exec(text)[1] });
  },
};

test.for(PAGES.filter((page) => blocksOf(page).length > 0))("the examples of %s run as shown", (page, { skip }) => {
  skip(lacksSolver && textOf(page).includes("\n$ ccx "));
  const place = workspace();
  symlinkSync(join(ROOT, "node_modules/three"), join(place.folder, "node_modules/three"));
  for (const { language, text } of blocksOf(page)) {
    if (fileNameOf(text)) place.write(fileNameOf(text), text);
    else RUNNERS[language](text, place);
  }
});

test("the README's first command works", () => {
  const [, line] = /npx dipus (.*)/.exec(textOf("README.md"));
  expect(workspace().dipus(line)).toMatchObject({ status: 0, stdout: expect.stringContaining("1,152 hexahedra") });
});

test("every link leads to a file", () => {
  const links = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/(?:\]\(|src=")([^)#"]+)/g)].map(([, path]) => join(ROOT, dirname(page), path)),
  );
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter((path) => !existsSync(path))).toEqual([]);
});
