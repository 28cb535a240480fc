import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import config from "../../deno.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };

const LIB = join(import.meta.dirname, "../../lib");
const lock = JSON.parse(readFileSync(join(LIB, "../deno.lock"), "utf8"));
const IMPORT =
  /(?:^import |\bfrom |\bimport\(|import\.meta\.resolve\()"((?:@[\w-]+\/)?[\w-]+)[/"]/gm;
const IN_FULL = /(?<=\bimport\(")npm:(@?[^@"]+)@[^"/]+/g;

Deno.test("the package depends on just what lib imports, at the versions in deno.json", () => {
  const texts = readdirSync(LIB, { recursive: true }).filter((name) => name.endsWith(".ts"))
    .map((name) => readFileSync(join(LIB, name), "utf8"));
  const names = texts.flatMap((text) => [...text.matchAll(IMPORT), ...text.matchAll(IN_FULL)])
    .map(([, name]) => name).filter((name) => config.imports[name]?.startsWith("npm:"));
  const used = names.map((name) => config.imports[name].match(/^npm:(.+)@(.+)$/).slice(1));
  assert.deepEqual(manifest.dependencies, Object.fromEntries(used));
  for (const [specifier, name] of texts.flatMap((text) => [...text.matchAll(IN_FULL)])) {
    assert.equal(specifier, config.imports[name]);
  }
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
