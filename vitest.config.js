import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    setupFiles: ["test/support/seed.js"],
    testTimeout: 120_000,
    maxWorkers: "100%",
    // Loading the sources once for each file would take a tenth of the run.
    isolate: false,
  },
});
