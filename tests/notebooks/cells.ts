import assert from "node:assert/strict";
import * as lib from "../../lib/mod.ts";
import * as formats from "../../notebooks/formats.ts";
import * as experiments from "../../notebooks/paper/experiments.ts";
import * as published from "../../notebooks/paper/published.ts";
import * as study from "../../notebooks/study.ts";
import { pathTo } from "../support.ts";

const AsyncFunction = (async () => {}).constructor;

export const cellsOf = (name) =>
  JSON.parse(Deno.readTextFileSync(pathTo(`notebooks/paper/${name}.ipynb`))).cells;

/** Runs the notebook's cells that have these tags, with `given` over its imports, and evaluates `result`. */
export function runCells(name, tags, result, given = {}) {
  const cells = cellsOf(name).filter((cell) => tags.some((t) => cell.metadata.tags?.includes(t)));
  assert.ok(cells.length >= tags.length, `${name} lacks one of the tags ${tags}`);
  const scope = { ...lib, ...formats, ...experiments, ...published, ...study, ...given };
  const code = `{${cells.map(({ source }) => source.join("")).join("\n")}; return ${result};}`;
  return new AsyncFunction(...Object.keys(scope), code)(...Object.values(scope));
}

/**
 * Two towns 100 km apart. The fixed plant is at A, and each town has a mobile site with a unit of
 * 100 kg a day. Only the roads listed exist. Risk is the same for every plant, and none on roads, so
 * one plan is both cheapest and safest: all that B can treat locally, it does.
 */
export const towns = lib.buildCase({
  settings: {
    default_density: 100,
    fixed: { radius_km: 2 },
    transport: { accident_rate_per_km: 0 },
    mobile: { unit_capacity_kg: 100, unit_price: 200_000 },
  },
  sources: [{ id: "A", waste_kg: 500 }, { id: "B", waste_kg: 100 }],
  sites: [
    { id: "F", kind: "fixed", capacity_kg: 700, storage_kg: 0 },
    { id: "MA", kind: "mobile", units: 1, storage_kg: 0 },
    { id: "MB", kind: "mobile", units: 1, storage_kg: 0 },
  ],
  scenarios: [
    { scenario: "west", source: "B", waste_kg: 200 },
    { scenario: "northeast", source: "B", waste_kg: 300 },
  ],
  distances: [["A", "F", 0], ["A", "MA", 0], ["B", "MB", 0], ["B", "F", 100], ["MA", "MB", 100]]
    .map(([from, to, km]) => ({ from, to, km })),
});
