import { spawn, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, vi } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const COMMAND = join(ROOT, JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).bin.dipus);

/** A scratch folder with the package, its examples and these files in it, and the built command to run there. */
export function workspace(files = {}, command = COMMAND) {
  const folder = mkdtempSync(join(tmpdir(), "dipus-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/dipus"));
  const write = (name, content) => writeFileSync(join(folder, name), content);
  for (const [name, content] of Object.entries(files)) write(name, content);
  const node = (...words) => spawnSync(process.execPath, words, { cwd: folder, encoding: "utf8" });
  return {
    folder,
    write,
    node,
    read: (name) => readFileSync(join(folder, name)),
    list: () => readdirSync(folder).sort(),
    /** For a command that goes on. `until` waits for what it prints, on either stream, to match. */
    start(...words) {
      const child = spawn(process.execPath, [command, ...words], { cwd: folder });
      onTestFinished(() => void child.kill());
      let printed = "";
      const until = async (pattern) => {
        await vi.waitFor(() => expect(printed).toMatch(pattern), { timeout: 30_000 });
        const found = pattern.exec(printed);
        printed = printed.slice(found.index + found[0].length);
        return found;
      };
      if (words[0] !== "lsp")
        for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (printed += data));
      return { child, until };
    },
    dipus: (line) => node(command, ...line.split(" ").filter(Boolean)),
  };
}
