// Needs cbc and glpsol on PATH.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { loadCase } from "../../lib/case/mod.ts";
import { modelText } from "../../lib/publish/export/model_text.ts";
import { exportMilp, Milp, sum, times } from "../../lib/solver/mod.ts";
import { startHighs } from "../../lib/solver/lp/highs.ts";
import { folderWith, medwaste } from "../case/fixtures.ts";
import { hostileCase, NAMES, UNIT_RISK } from "../publish/hostile_case.ts";

const FORMATS = ["lp", "mps"];

async function output(program, ...args) {
  const { success, stdout } = await new Deno.Command(program, { args }).output();
  const log = new TextDecoder().decode(stdout);
  assert.ok(success, log);
  return log;
}

async function cbc(path) {
  const log = await output("cbc", path, "ratio", "1e-6", "solve", "solution", `${path}.cbc`);
  // CBC carries on with names of its own where it dislikes ours.
  assert.doesNotMatch(log, /###|[1-9]\d* errors|illegal|invalid/i);
  return readFileSync(`${path}.cbc`, "utf8").match(/^Optimal.* objective value (\S+)/)[1];
}

async function glpk(path) {
  const format = path.endsWith(".lp") ? "--lp" : "--freemps";
  const log = await output(
    "glpsol",
    format,
    path,
    "--mipgap",
    "5e-6",
    "--pcost",
    "-w",
    `${path}.g`,
  );
  assert.match(log, /OPTIMAL|GAP TOLERANCE REACHED/);
  return readFileSync(`${path}.g`, "utf8").match(/^s .* (\S+)$/m)[1];
}

async function expectOptimum(path, optimum) {
  await Promise.all([cbc, glpk].map(async (solver) => {
    const found = Number(await solver(path));
    const isClose = Math.abs(found - optimum) <= 1e-5 * Math.abs(optimum);
    assert.ok(isClose, `${solver.name} found ${found} for ${path}, not ${optimum}`);
  }));
}

async function expectInBothFormats(textOf, optimum) {
  for (const format of FORMATS) {
    const path = join(folderWith(), `model.${format}`);
    writeFileSync(path, textOf(format));
    await expectOptimum(path, optimum);
  }
}

for (const name of ["region-41", "region-41-strict", "region-41-costly"]) {
  const folder = join(import.meta.dirname, "../cases", name);
  for (const row of parse(readFileSync(join(folder, "expected.csv")), { columns: true })) {
    const { scenario, minimize, max_risk, optimum } = row;
    const title = `${name}, ${scenario}, least ${minimize}${max_risk && ` at risk ${max_risk}`}`;
    Deno.test(`CBC and GLPK find the optimum of ${title}`, async () => {
      const region = await loadCase(folder);
      const options = { minimize, maxRisk: max_risk ? Number(max_risk) : undefined };
      await expectInBothFormats((as) => modelText(region, scenario, as, options), Number(optimum));
    });
  }
}

Deno.test("the command's models are right with hostile ids, under each of its options", async () => {
  const folder = hostileCase();
  const runs = [
    [600],
    [600 * 100 * UNIT_RISK, "--minimize", "risk"],
    [1200, "--max-risk", `${300 * 1100 * UNIT_RISK}`],
    [1200, "--point", "2", "--points", "3"],
    [1000 + 3000 + 100 * 10, "--scenario", NAMES.scenario, "--formulation", "big-m"],
    [600, "--rules", "paper"],
  ];
  for (const [i, [optimum, ...flags]] of runs.entries()) {
    const out = join(folder, `run-${i}`);
    const run = await medwaste("export", folder, "--out", out, "--format", "lp,mps", ...flags);
    assert.equal(run.code, 0, run.stderr);
    for (const format of FORMATS) await expectOptimum(join(out, `model.${format}`), optimum);
  }
});

Deno.test("every kind of bound, a constant and names that are keywords survive", async () => {
  const milp = new Milp();
  const free = milp.continuous("free", { lower: -Infinity });
  const below = milp.continuous("end", { lower: -Infinity, upper: -2 });
  const whole = milp.integer("e1");
  const signed = milp.integer("1st", { lower: -3, upper: -1 });
  const fixed = milp.continuous("constant", { lower: 4, upper: 4 });
  const objective = sum(100, times(-1, below), signed, fixed);
  await expectInBothFormats((format) => exportMilp(milp, objective, format), 100 + 2 - 3 + 4);
  milp.atLeast("st", free, -7.5);
  milp.atLeast("bounds", times(2, whole), 9);
  milp.atMost("", 0, 1);
  const comments = ["x".repeat(3000), "End\n中".repeat(900)];
  const textOf = (format) => exportMilp(milp, sum(objective, free, whole), format, comments);
  await expectInBothFormats(textOf, 103 - 7.5 + 5);
});

Deno.test("a variable or row may bear the name of any section or keyword, in any case", async () => {
  const words = `NAME ROWS COLUMNS RHS RANGES BOUNDS BOUND ENDATA MARKER INTORG INTEND OBJSENSE
    OBJSENCE OBJNAME MAX MIN SOS SETS BASIS QUADOBJ QMATRIX QCMATRIX QSECTION CSECTION INDICATORS
    DELAYEDROWS MODELCUTS USERCUTS LAZYCONS GENCONS PWLOBJ PWLNAM PWLCON N E L G UP LO FX FR MI PL
    BV LI UI SC S1 S2 MINIMIZE MAXIMISE SUBJECT TO SUCH THAT ST S.T. ST. GENERAL GEN INTEGERS BINARY
    BIN SEMI SEMIS SEMI-CONTINUOUS END FREE INF INFINITY NAN E5 OBJ OBJECTIVE CONSTANT MODEL RANGE
    ROWS_1 RHS2 BOUNDS[1] NAMED ENDING MINIMAL MAXIMAL STORE`.split(/\s+/);
  const names = words.flatMap((word) => [word, word.toLowerCase()]);
  const highs = await startHighs();
  for (const keywordsAre of ["columns", "rows", "both"]) {
    const milp = new Milp();
    const xs = names.map((name, i) => {
      const column = keywordsAre === "rows" ? `x${i}` : name;
      const x = milp[i % 4 < 2 ? "integer" : "continuous"](column, { lower: -1, upper: 9 });
      milp.atLeast(keywordsAre === "columns" ? `r${i}` : name, x, 2);
      return x;
    });
    const textOf = (format) => exportMilp(milp, sum(xs), format);
    await expectInBothFormats(textOf, 2 * names.length);
    for (const format of FORMATS) {
      const model = highs.createModel({ format, data: textOf(format) });
      model.options.set({ output_flag: false });
      model.run();
      assert.equal(model.getObjectiveValue(), 2 * names.length, `HiGHS, ${format}, ${keywordsAre}`);
      model.dispose();
    }
  }
});
