import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { sum } from "d3-array";
import { activeCases, buildCase, checkSchedule, solveSchedule } from "../../lib/mod.ts";
import { folderWith, medwaste } from "../case/fixtures.ts";

const pathOf = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const rowsOf = (path) => parse(readFileSync(path), { columns: true, bom: true });
const countsPath = pathOf("../shared/reference/covid/chongqing-2020q1.csv");
const [sourcesPath, sitesPath] = ["sources", "sites"].map((name) =>
  pathOf(`data/chongqing/${name}.csv`)
);
const sources = rowsOf(sourcesPath);
const ids = new Map(sources.map(({ id, name_zh }) => [name_zh, id]));
const counts = rowsOf(countsPath).filter(({ city }) => ids.has(city));

/** Eq. 15, straight from the published rows of one date. Every district has a row on it. */
function wasteKgOn(date, minCases) {
  return sum(sources, ({ name_zh, population, medical_staff }) => {
    const row = counts.findLast((row) => row.date === date && row.city === name_zh);
    const active = row.confirmed - row.cured - row.dead;
    const [ppeRate, testRate] = active >= minCases ? [0.9, 0.61] : [0.1, 0.01];
    return population * (0.002 + 0.025 * testRate) + medical_staff * 0.55 * ppeRate + 3.4 * active;
  });
}

function assertWhole(schedule, minCases) {
  const { days } = schedule;
  assert.deepEqual([days.length, days[0].date, days.at(-1).date], [71, "2020-01-21", "2020-03-31"]);
  const peak = days.find(({ date }) => date === "2020-02-15");
  assert.ok(Math.abs(peak.waste_kg - wasteKgOn(peak.date, minCases)) < 1e-6);
  const treatedKg = sum(days, ({ sites }) => sum(sites, (site) => site.treated_kg));
  assert.ok(Math.abs(treatedKg + schedule.shortfall_kg - sum(days, (day) => day.waste_kg)) < 0.01);
  assert.equal(schedule.status, "optimal");
  assert.ok(schedule.gap <= 0.01);
}

Deno.test("with measures from the first case, the real counts fill every plant and fall short", async () => {
  const quiet = { onWarning() {} };
  const timeline = activeCases(counts, { columns: { source: "city" }, ...quiet })
    .map((row) => ({ ...row, source: ids.get(row.source) }));
  const region = buildCase({ sources, sites: rowsOf(sitesPath), timeline }, quiet);
  const schedule = await solveSchedule(region);
  assertWhole(schedule, 1);
  assert.deepEqual(checkSchedule(region, schedule), []);
  // Nine plants of 160 t in all, and three units of 1.5 t at each of 14 sites.
  const peak = schedule.days.find(({ date }) => date === "2020-02-15");
  assert.equal(Math.round(sum(peak.sites, (site) => site.treated_kg)), 160_000 + 63_000);
  // Beyond that, only the 105 t of storage can take any of the day's waste.
  assert.ok(peak.shortfall_kg >= wasteKgOn(peak.date, 1) - 223_000 - 105_000 - 0.01);
});

Deno.test("with measures from 20 cases, the command treats all waste of the unedited file", async () => {
  const folder = folderWith({
    "sources.csv": readFileSync(sourcesPath),
    "sites.csv": readFileSync(sitesPath),
    "case.toml": [
      "waste.outbreak_min_cases = 20",
      'sources.columns.name = "name_zh"',
      "[timeline]",
      `file = '${countsPath}'`,
      "cumulative = true",
      'columns.source = "city"',
      "skip_unknown_sources = true",
    ].join("\n"),
  });
  const { code, stdout, stderr } = await medwaste("schedule", folder, "--json");
  assert.equal(code, 0, stderr);
  const schedule = JSON.parse(stdout);
  assertWhole(schedule, 20);
  assert.equal(schedule.shortfall_kg, 0);
});
