// Runs the examples of the README and the docs, page by page, as a reader would.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { Rules } from "../src/api/index.js";
import { ROOT, workspace } from "./support/command.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page) => [...textOf(page).matchAll(/^```(rules|console|js)\n(.*?)^```/gms)];

const RUNNERS = {
  /** A listing is a whole file, an addition to a set in an earlier one, or an unnamed example. */
  rules(text, { write, read }) {
    const [, file] = /^\/\/ (\S+\.rules)\n/.exec(text) ?? [];
    const [, target, set] = /^\/\/ In (\S+), within (\w+):/.exec(text) ?? [];
    if (file) write(file, text);
    else if (target) write(target, read(target).toString().replace(`patterns ${set} {`, `$&\n${text}`));
    else {
      const rules = Rules.load(text);
      expect([rules.warnings, rules.verify().holds]).toEqual([[], true]);
    }
  },
  console(text, { dipus }) {
    for (const [, line, expected] of text.matchAll(/^\$ dipus (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const { stdout, stderr } = dipus(line);
      expect(stderr + stdout, line).toBe(expected);
    }
  },
  /** The comment that ends the example is what it prints. */
  js(text, { write, node }) {
    write("example.mjs", text);
    expect(node("example.mjs")).toMatchObject({ stderr: "", stdout: /\/\/ (.*\n)$/.exec(text)[1] });
  },
};

test.each(PAGES.filter((page) => blocksOf(page).length > 0))("the examples of %s run as shown", (page) => {
  const place = workspace();
  for (const [, language, text] of blocksOf(page)) RUNNERS[language](text, place);
});

test("the README's first command works", () => {
  const [, line] = /npx dipus (.*)/.exec(textOf("README.md"));
  expect(workspace().dipus(line)).toMatchObject({ status: 0, stdout: expect.stringContaining("1,152 hexahedra") });
});

test("every link leads to a file", () => {
  const links = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\(([^)#]+)/g)].map(([, path]) => join(ROOT, dirname(page), path)),
  );
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter((path) => !existsSync(path))).toEqual([]);
});
