/** What a result was made from. Nothing here depends on the time, or on where the files are. */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
// Deno finds a package only once it is imported, and a run that is wholly cached starts no solver.
import "@observablehq/plot";
import "highs";
import * as pl from "nodejs-polars";
import { sha256 } from "../core/cache.ts";
import { InputError } from "../core/errors.ts";

const PACKAGES = ["highs", "nodejs-polars", "@observablehq/plot"];

/** The files at or under `path`, sorted, with forward slashes. Hidden ones are left out. */
function filesAt(root: string, path: string): string[] {
  const found = statSync(resolve(root, path), { throwIfNoEntry: false });
  if (!found) throw new InputError(`Cannot hash ${resolve(root, path)}: it does not exist.`);
  if (!found.isDirectory()) return [path];
  return readdirSync(resolve(root, path)).filter((name) => !name.startsWith(".")).sort()
    .flatMap((name) => filesAt(root, `${path.replace(/\/$/, "")}/${name}`));
}

function versionOf(name: string): string {
  // A package's `exports` may hide its manifest, so it is looked for above the entry point.
  let folder = createRequire(import.meta.url).resolve(name);
  while (folder !== dirname(folder)) {
    folder = dirname(folder);
    const path = join(folder, "package.json");
    const manifest = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
    if (manifest.name === name) return manifest.version;
  }
  throw new Error(`The package ${name} has no package.json.`);
}

/**
 * `versions` has a row (`software`, `version`) for Deno, the packages that compute and draw, and
 * medwaste, which goes by the start of a hash of its code. `files` has a row (`file`, `bytes`,
 * `sha256`) for each file at or under `paths`, which start at `root` unless they are
 * absolute, as one on another drive has to be.
 */
export function provenance(
  root: string,
  paths: string[],
): { versions: pl.DataFrame; files: pl.DataFrame } {
  const lib = fileURLToPath(new URL("..", import.meta.url));
  const code = filesAt(lib, ".").map((file) => `${sha256(readFileSync(join(lib, file)))} ${file}`);
  const files = paths.flatMap((path) => filesAt(root, path)).map((file) => {
    const content = readFileSync(resolve(root, file));
    return { file, bytes: content.length, sha256: sha256(content) };
  });
  if (files.length === 0) throw new InputError("provenance needs at least one file to hash.");
  return {
    versions: pl.DataFrame([
      { software: "medwaste", version: sha256(code.join("\n")).slice(0, 16) },
      { software: "deno", version: Deno.version.deno },
      ...PACKAGES.map((software) => ({ software, version: versionOf(software) })),
    ]),
    files: pl.DataFrame(files),
  };
}
