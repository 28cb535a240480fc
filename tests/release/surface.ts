/**
 * What a program can rely on: exports, class members, flags and the fields of every JSON output.
 * `v1/surface.json` is what `surface()` gave at commit 030de35. Never write it again.
 */
import assert from "node:assert/strict";
import { join } from "node:path";
import * as library from "../../lib/mod.ts";
import * as report from "../../lib/publish/case_report/mod.ts";
import { medwaste } from "../case/fixtures.ts";
import { pathTo } from "../support.ts";

export const v1 = (name: string) => pathTo(`tests/release/v1/${name}`);

const COMMANDS = "init check estimate solve pareto relocate schedule prepare export report";

/** Each path in a value, with the type found there: `sites[].id: string`. */
function fields(value, path = ""): string[] {
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => fields(item, `${path}[]`)))];
  if (typeof value !== "object" || !value) {
    return [`${path}: ${value === null ? null : typeof value}`];
  }
  return Object.entries(value).flatMap(([key, inner]) => fields(inner, `${path}.${key}`));
}

async function output(...args: string[]) {
  const { code, stdout, stderr } = await medwaste(...args);
  assert.equal(code, 0, stderr);
  return stdout;
}

async function typeNames(module: string) {
  const args = ["doc", "--json", pathTo(module)];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args }).output();
  const { nodes } = JSON.parse(new TextDecoder().decode(stdout));
  return Object.values(nodes).flatMap(({ symbols }) => symbols.map(({ name }) => name));
}

export async function surface() {
  const scratch = Deno.makeTempDirSync();
  const region = await library.loadCase(v1("case"));
  const network = library.networkModel(region, "outbreak");
  const plan = await library.solvePlan(region, "outbreak");
  const found = {
    "medwaste": Object.keys(library),
    "medwaste/report": Object.keys(report),
    "types": await typeNames("lib/mod.ts"),
    "Milp": Object.getOwnPropertyNames(library.Milp.prototype).concat(Object.keys(network.milp)),
    "Network": Object.keys(network),
    "Network.arcs": Object.keys(network.arcs[0]),
    "Case": fields(region),
    "caseTables": Object.entries(library.caseTables(region))
      .flatMap(([name, frame]) => frame.columns.map((column) => `${name}.${column}`)),
    "planTable": library.planTable(region, plan).columns,
    "flowTable": library.flowTable(region, plan).columns,
    "whoPays": library.whoPays(plan).columns,
    "sweep": (await library.sweep(region, { scenario: "outbreak" })).columns,
  };
  const runs = {
    init: [join(scratch, "new")],
    check: [v1("case")],
    estimate: [v1("case")],
    solve: [v1("case"), "--scenario", "outbreak"],
    pareto: [v1("case"), "--points", "3"],
    relocate: [v1("case"), "--point", "safest"],
    schedule: [v1("case")],
    prepare: [v1("case"), "--draw", "2", "--test", "10", "--cluster-size", "3", "--curve"],
    export: [v1("case"), "--out", join(scratch, "out")],
  };
  await Promise.all(
    COMMANDS.split(" ").map(async (name) => {
      found[`${name} --help`] = (await output(name, "--help")).match(/(?<=^ {2})--[a-z-]+/gm);
      if (!runs[name]) return;
      found[`${name} --json`] = fields(JSON.parse(await output(name, ...runs[name], "--json")));
    }),
  );
  const written = (name) => Deno.readTextFileSync(join(scratch, "out", name));
  for (const name of ["plans.csv", "plans-sites.csv", "plans-flows.csv"]) {
    found[name] = written(name).split("\n")[0].replace("\ufeff", "").split(",");
  }
  found["plans.geojson"] = fields(JSON.parse(written("plans.geojson")));
  Deno.removeSync(scratch, { recursive: true });
  return found;
}
