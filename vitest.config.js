import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { defineConfig } from "vitest/config";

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

export default defineConfig({
  plugins: [built],
  test: {
    include: ["test/**/*.test.js"],
    setupFiles: ["test/support/seed.js"],
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 120_000,
    maxWorkers: "100%",
    // Loading the sources once for each file would take a tenth of the run.
    isolate: false,
  },
});
