import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import config from "../../deno.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };

const LIB = join(import.meta.dirname, "../../lib");
const lock = JSON.parse(readFileSync(join(LIB, "../deno.lock"), "utf8"));
const IMPORT =
  /(?:^import |\bfrom |\bimport\(|import\.meta\.resolve\()"((?:@[\w-]+\/)?[\w-]+)[/"]/gm;

Deno.test("the package depends on just what lib imports, at the versions in deno.json", () => {
  const names = readdirSync(LIB, { recursive: true }).filter((name) => name.endsWith(".ts"))
    .flatMap((name) => [...readFileSync(join(LIB, name), "utf8").matchAll(IMPORT)])
    .map(([, name]) => name).filter((name) => name in config.imports);
  const used = names.map((name) => config.imports[name].match(/^npm:(.+)@(.+)$/).slice(1));
  assert.deepEqual(manifest.dependencies, Object.fromEntries(used));
});

Deno.test("the package's manifest leaves a checkout's tasks and lock file alone", () => {
  assert.equal(config.nodeModulesDir, "none");
  const seenByDeno = { ...manifest.dependencies, ...manifest.devDependencies };
  assert.ok(!("deno" in seenByDeno), "Deno would run that package in place of itself.");
  assert.deepEqual(
    lock.workspace.packageJson.dependencies.toSorted(),
    Object.entries(seenByDeno).map(([name, version]) => `npm:${name}@${version}`).sort(),
  );
});
