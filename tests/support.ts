import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { configureSolver } from "../lib/solver/mod.ts";

configureSolver({ progress: false, cacheDir: null });

export const pathTo = (relative: string) =>
  fileURLToPath(new URL(`../${relative}`, import.meta.url));

export function assertClose(found: number, expected: number, relative = 1e-9, note = "") {
  assert.ok(
    Math.abs(found - expected) <= relative * Math.abs(expected) + 1e-12,
    `${note} expected ${expected} within ${relative}, but found ${found}`,
  );
}

/** The rows of a CSV file that has no quotes, without its header. */
export function csvRows(path: string) {
  return Deno.readTextFileSync(path).trim().split(/\r?\n/).slice(1).map((line) => line.split(","));
}
