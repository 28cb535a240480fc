import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { posix } from "node:path";
import { pathTo } from "./support.ts";

const LAYERS = ["core", "solver", "case", "model", "analysis", "figures", "publish", "cli"];

/** Each file of lib, with the files whose values it imports. */
const imports = new Map(
  readdirSync(pathTo("lib"), { recursive: true }).map((file) => file.replaceAll("\\", "/"))
    .filter((file) => file.endsWith(".ts") && file !== "mod.ts").map((file) => {
      const text = Deno.readTextFileSync(pathTo(`lib/${file}`));
      const found = text.matchAll(
        /^(?:import|export) (?!type )(?:\{[^}]*\}|[^"\n]*) from "(\.[^"]+)"/gm,
      );
      return [file, [...found].map(([, path]) => posix.join(posix.dirname(file), path))];
    }),
);

function reach(file, seen = new Set()) {
  for (const next of imports.get(file) ?? []) if (!seen.has(next)) reach(next, seen.add(next));
  return seen;
}

Deno.test("imports point only to earlier layers, and never in a circle", () => {
  const layer = (file) => LAYERS.indexOf(file.split("/")[0]);
  const upward = [...imports].flatMap(([file, paths]) =>
    paths.filter((path) => layer(path) > layer(file)).map((path) => `${file} → ${path}`)
  );
  assert.deepEqual(upward, []);
  assert.deepEqual([...imports.keys()].filter((file) => reach(file).has(file)), []);
  assert.ok(reach("cli/main.ts").has("core/errors.ts"));
});

Deno.test("no checker imports the solver, a block, the roads or the facilities", () => {
  const checkers = [...imports.keys()].filter((file) => /^model\/(check\/|.*\/check)/.test(file));
  assert.ok(checkers.length >= 6);
  const shared = checkers.flatMap((file) =>
    imports.get(file).filter((path) => /^solver|^model\/(blocks|roads|facilities|risk)/.test(path))
      .map((path) => `${file} → ${path}`)
  );
  assert.deepEqual(shared, []);
});
