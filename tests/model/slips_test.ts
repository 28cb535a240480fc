import assert from "node:assert/strict";
import { loadMeasures } from "../../lib/cli/measures.ts";
import { buildCase, caseTables, Milp, minimize, solvePlan, sweep, times } from "../../lib/mod.ts";
import { line, quietCase } from "./small_networks.ts";

const input = (message) => ({ name: "InputError", message });
const region = quietCase(line());

Deno.test("a slip in building a model is named, and never ignored", async () => {
  const milp = new Milp();
  const x = milp.continuous("x");
  assert.throws(() => milp.integer("y", { uper: 5 }), input(/y has no option uper/));
  assert.throws(() => milp.continuous("y", 3, 5), input(/y: expected an object/));
  assert.throws(() => milp.binary("y", { lower: 1 }), input(/takes no bounds/));
  assert.throws(() => milp.integer("y", { lower: 0.2, upper: 0.8 }), input(/0.2 and 0.8/));
  assert.throws(() => milp.atMost("r", x, 1, { lasy: true }), input(/r has no option lasy/));
  assert.throws(() => milp.equal("open", undefined, 1), input(/^open: .* undefined/));
  assert.throws(() => milp.equal("both", x + x, 1), input(/^both: .*sum\(\), not with \+/));
  for (const given of [[2, 3, x], [x, 2], [x, x]]) {
    assert.throws(() => times(...given), input(/a number and then one expression/));
  }
  await assert.rejects(minimize(milp, x, { caps: 3 }), input(/caps: expected a list/));
});

Deno.test("an unbounded measure names the user's variable", async () => {
  const measures = { gain: ({ milp }) => times(-1, milp.continuous("windfall")) };
  await assert.rejects(solvePlan(region, "baseline", { measures }), /along windfall/);
});

Deno.test("a sweep refuses a plan function that drops its limits or measures", async () => {
  const plan = (region, scenario) => solvePlan(region, scenario);
  for (const lost of [{ limits: { risk: 0 } }, { measures: { km: { haul: 1 } } }]) {
    await assert.rejects(
      sweep(region, { rules: ["paper"] }, { plan, ...lost }),
      input(/third argument/),
    );
  }
});

Deno.test("a misspelt column is noticed beside the right one", () => {
  const [tables, warnings] = [caseTables(region), []];
  const sites = tables.sites.toRecords().map((site) => ({ ...site, daily_cots: 5 }));
  buildCase({ ...tables, sites }, { onWarning: (warning) => warnings.push(warning) });
  assert.match(JSON.stringify(warnings), /daily_cots.*much like daily_cost/);
});

Deno.test("a mistake in a file of measures is bad input, and says where it is", async () => {
  const file = Deno.makeTempFileSync({ suffix: ".js" });
  Deno.writeTextFileSync(file, "export const measures = { km: { haul: () => nope } };");
  const measures = await loadMeasures(file).finally(() => Deno.removeSync(file));
  await assert.rejects(solvePlan(region, "baseline", { measures }), input(/js: km: haul: nope/));
});
