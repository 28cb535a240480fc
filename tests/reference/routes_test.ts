import assert from "node:assert/strict";
import { join } from "node:path";
import { planRoutes, solvePlan } from "../../lib/model/mod.ts";
import { caseOfInstance, instances } from "../bench/cvrp.ts";
import { output } from "../bench/measure.ts";
import { assertClose, pathTo } from "../support.ts";

Deno.test("the default steps come within 1% of X-n101-k25's best known length", async () => {
  const { path, best } = instances().find(({ name }) => name === "X-n101-k25");
  const region = caseOfInstance(path);
  const { km } = await planRoutes(region, await solvePlan(region));
  assert.ok(km >= best && km <= 1.01 * best, `${km} against ${best}`);
});

Deno.test("Colorado goes from its register to a map, with the manual's own files", async () => {
  const manual = Deno.readTextFileSync(pathTo("docs/routes.md")).split("## From a register")[1];
  const block = (language) => manual.split("```" + language + "\n")[1].split("```")[0];
  const register = pathTo("../shared/reference/hospitals/colorado.csv");
  const folder = Deno.makeTempDirSync();
  try {
    const settings = block("toml").replace("../registers/colorado.csv", register);
    Deno.writeTextFileSync(join(folder, "case.toml"), settings);
    Deno.writeTextFileSync(join(folder, "sites.csv"), block("csv"));
    const map = join(folder, "rounds.svg");
    const args = ["run", "-A", "lib/cli/main.ts", "routes", folder, "--out", map, "--json"];
    const { trips } = JSON.parse((await output(Deno.execPath(), args, pathTo(""))).out);
    const { parse } = await import("csv-parse/sync");
    const open = parse(Deno.readTextFileSync(register), { columns: true, bom: true })
      .filter(({ STATUS, BEDS }) => STATUS === "OPEN" && BEDS > 0);
    const stops = trips.filter(({ leg }) => leg === "collect").flatMap(({ stops }) => stops);
    assert.deepEqual(new Set(stops.map(({ id }) => id)), new Set(open.map(({ ID }) => ID)));
    assertClose(
      stops.reduce((sum, { kg }) => sum + kg, 0),
      open.reduce((sum, { BEDS }) => sum + 1.5 * BEDS, 0),
    );
    assert.ok(trips.every(({ hours }) => hours <= 10));
    assert.match(Deno.readTextFileSync(map), /Map of truck trips in Colorado/);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});
