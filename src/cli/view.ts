// Serves the playground on loopback, or writes it to a folder.
import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { DipusError } from "../base/errors.js";
import { accessing } from "../node/file-errors.js";
import { type OutputOptions, print } from "./output.js";
import { save } from "./saving.js";
import { type SiteFiles, siteFor } from "./site.js";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".mjs": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** Rules are compiled in the workers, and these too may reach nothing but this server. */
const POLICY =
  "default-src 'self'; script-src 'self' 'unsafe-eval'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

/**
 * A path is only ever looked up in the site's table. The secret keeps other users of the machine out, and the check on the
 * host keeps out a web page whose name has been pointed at loopback.
 */
function answer(
  site: SiteFiles,
  secret: string,
  { method, url = "", headers }: IncomingMessage,
  response: ServerResponse,
): void {
  const send = (status: number, body: Uint8Array | string, type = "text/plain; charset=utf-8"): void => {
    const guards = {
      "X-Content-Type-Options": "nosniff",
      "Cross-Origin-Resource-Policy": "same-origin",
      "Referrer-Policy": "no-referrer",
    };
    response
      .writeHead(status, {
        "Content-Type": type,
        "Content-Security-Policy": POLICY,
        "Cache-Control": "no-cache",
        ...guards,
      })
      .end(body);
  };
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? ""))
    return send(403, "this server answers only to 127.0.0.1 and localhost");
  if (method !== "GET" && method !== "HEAD") return send(405, "this server only gives files");
  const [, key, path] = /^\/([^/]*)\/([^?]*)/.exec(url) ?? [];
  const name = path || "index.html";
  const read = key === secret ? site.get(name) : undefined;
  try {
    if (read) send(200, read(), TYPES[extname(name)] ?? "application/octet-stream");
    else send(404, "there is no such file here; use the whole address that dipus view printed");
  } catch (error) {
    if (!(error instanceof DipusError)) throw error;
    send(404, error.message);
  }
}

function writeSite(site: SiteFiles, folder: string): void {
  const present = existsSync(folder) ? accessing("write", folder, () => readdirSync(folder)) : [];
  if (present.length > 0 && !present.includes("given.json"))
    throw new DipusError("file", `${folder} holds other files; name a new folder, or one that --site wrote`);
  const stale = present.includes("given")
    ? readdirSync(join(folder, "given")).filter((name) => !site.has(`given/${name}`))
    : [];
  save(new Map([...site].map(([name, read]) => [join(folder, name), [read()]])));
  for (const name of stale.filter((own) => /^\d+$/.test(own))) rmSync(join(folder, "given", name));
}

export async function view(names: string[], options: OutputOptions & { port?: number; site?: string }): Promise<void> {
  const site = siteFor(names);
  if (options.site !== undefined) {
    writeSite(site, options.site);
    return print(options, { site: options.site }, [
      `Wrote the playground to ${options.site}. Any web server can serve it.`,
    ]);
  }
  const secret = randomBytes(12).toString("hex");
  const server = createServer((request, response) => answer(site, secret, request, response));
  await new Promise<void>((resolve, reject) => {
    server.once("error", ({ code, message }: NodeJS.ErrnoException) =>
      reject(
        new DipusError(
          "file",
          `cannot listen on port ${options.port}: ${code === "EADDRINUSE" ? "it is in use" : message}`,
        ),
      ),
    );
    server.listen(options.port ?? 0, "127.0.0.1", resolve);
  });
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/${secret}/`;
  print(options, { url }, [`The playground is at ${url}`, "Ctrl-C stops it."]);
}
