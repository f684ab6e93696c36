// Chromium, for the tests of the playground. CHROMIUM names another program, and SCREENSHOTS a folder for how each test ends.
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";

const executablePath = process.env.CHROMIUM ?? "/usr/bin/chromium";
export const lacksBrowser = !existsSync(executablePath) && !process.env.CI;
if (lacksBrowser)
  console.warn(`The browser tests are skipped, since there is no ${executablePath}. CHROMIUM may name another.`);

export async function screenshot(page, name) {
  const { SCREENSHOTS } = process.env;
  if (SCREENSHOTS)
    await page.screenshot({
      path: join(SCREENSHOTS, `${name.replace(/\W+/g, "-").slice(0, 40)}.png`),
      animations: "disabled",
    });
}

/** Gives a function that opens a page. Its test fails if the page throws, logs an error, or asks another server for anything. */
export function useBrowser() {
  let browser;
  afterAll(() => browser?.close());
  return async (url) => {
    browser ??= await chromium.launch({
      executablePath,
      args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
    });
    const [page, faults] = [await browser.newPage({ viewport: { width: 1400, height: 860 } }), []];
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on(
      "request",
      (request) => new URL(request.url()).origin === new URL(url).origin || faults.push(request.url()),
    );
    onTestFinished(async ({ task }) => {
      await screenshot(page, task.name);
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

/** A plain web server for a folder. Gives its address. */
export async function serve(folder) {
  const types = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".wasm": "application/wasm",
  };
  const server = createServer(({ url }, response) => {
    const file = join(folder, new URL(url, "http://127.0.0.1").pathname);
    if (existsSync(file))
      response.writeHead(200, { "Content-Type": types[extname(file)] ?? "text/plain" }).end(readFileSync(file));
    else response.writeHead(url === "/favicon.ico" ? 204 : 404).end();
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}
