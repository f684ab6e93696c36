// The package as a user gets it: what `npm pack` takes, beside the dependencies that it declares and no others.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "./command.js";

/** Gives the path of the command. The dependencies are linked from this checkout, so no registry is asked. */
export function installTarball(folder) {
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const [copy, home] = [join(folder, "copy"), join(folder, "node_modules/dipus")];
  // A copy without scripts is packed, since `prepare` would build again under the other tests.
  for (const name of manifest.files) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = execFileSync("npm", ["pack", "--silent", "--offline"], { cwd: copy, encoding: "utf8" }).trim();
  mkdirSync(home, { recursive: true });
  execFileSync("tar", ["-xzf", join(copy, tarball), "-C", home, "--strip-components=1"]);
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(join(folder, "node_modules", name)), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name));
  }
  return join(home, manifest.bin.dipus);
}
