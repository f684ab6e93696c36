import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const [SOURCE, BUILT] = ["src", "dist"].map((folder) => join(import.meta.dirname, folder));

/** Vitest's modules reach each other through getters, which slows hot loops. So Node loads the built ones, where there are any. */
const built = {
  name: "built",
  enforce: "pre",
  resolveId(name, importer) {
    const path = name.startsWith(".") && importer ? relative(SOURCE, resolve(dirname(importer), name)) : "..";
    return !path.startsWith("..") && existsSync(join(BUILT, path)) ? join(BUILT, path) : undefined;
  },
};

/** Vitest starts the largest files first. That of the docs is small and slow, and would run last, with the other cores idle. */
class DocsFirst extends BaseSequencer {
  async sort(files) {
    const isDocs = ({ moduleId }) => moduleId.endsWith("/docs.test.js");
    return (await super.sort(files)).sort((a, b) => isDocs(b) - isDocs(a));
  }
}

export default defineConfig({
  plugins: [built],
  test: {
    include: ["test/**/*.test.js"],
    setupFiles: ["test/support/seed.js"],
    server: { deps: { external: [/\/dist\//] } },
    sequence: { sequencer: DocsFirst },
    testTimeout: 120_000,
    maxWorkers: "100%",
    // Loading the sources once for each file would take a tenth of the run.
    isolate: false,
  },
});
