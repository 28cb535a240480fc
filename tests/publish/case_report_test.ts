import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadCase } from "../../lib/case/mod.ts";
import { replaceFiles } from "../../lib/core/files.ts";
import { Chapter } from "../../lib/publish/case_report/chapter.ts";
import { sensitivity } from "../../lib/publish/case_report/chapters/sensitivity.ts";
import { summary } from "../../lib/publish/case_report/chapters/summary.ts";
import { units } from "../../lib/publish/case_report/chapters/units.ts";
import { planProject } from "../../lib/publish/case_report/project.ts";
import { studyOf } from "../../lib/publish/case_report/study.ts";
import { medwaste } from "../case/fixtures.ts";
import { hostileCase, unmappedCase } from "./hostile_case.ts";

const REQUEST = { path: "../a", points: 21 };

function started() {
  const folder = join(unmappedCase(), "out");
  replaceFiles(folder, planProject(folder, REQUEST).files);
  const edit = (name, change) =>
    writeFileSync(join(folder, name), change(readFileSync(join(folder, name), "utf8")));
  return { folder, edit };
}

Deno.test("an unedited notebook follows a new case and new options, even once run", () => {
  const { folder, edit } = started();
  edit(
    "analysis.ipynb",
    (text) => text.replaceAll('"execution_count": null', '"execution_count": 1'),
  );
  assert.ok(!planProject(folder, REQUEST).files["analysis.ipynb"]);
  const { files, kept } = planProject(folder, { path: "../b", points: 5, rules: "paper" });
  assert.deepEqual(kept, []);
  assert.match(files["analysis.ipynb"], /\.\.\/b[^]*rules: \\"paper\\"[^]*points: 5/);
});

Deno.test("edited files are kept, run after run, but never for another case or options", () => {
  const { folder, edit } = started();
  edit("report.qmd", (text) => `${text}\nMine.`);
  edit("_quarto.yml", (text) => `${text}\nauthor: Me`);
  assert.ok(planProject(folder, { ...REQUEST, points: 5 }).files["analysis.ipynb"]);
  assert.throws(() => planProject(folder, { ...REQUEST, path: "../b" }), /edits to report.qmd/);
  edit("analysis.ipynb", (text) => text.replace("0.75", "0.8"));
  for (const _run of [1, 2]) {
    const { files, kept } = planProject(folder, REQUEST);
    assert.deepEqual(kept, ["analysis.ipynb", "report.qmd", "_quarto.yml"]);
    assert.deepEqual(Object.keys(files), [".medwaste.json"]);
    replaceFiles(folder, files);
  }
  assert.throws(() => planProject(folder, { ...REQUEST, gap: 0.1 }), /as before \(--points 21\)/);
});

Deno.test("a folder with the user's own report files is refused", () => {
  for (const name of ["report.qmd", "_quarto.yml", "_output/report.pdf", "deno.json"]) {
    const folder = unmappedCase();
    replaceFiles(folder, { [name]: "{}" });
    assert.throws(() => planProject(folder, REQUEST), (error) => error.message.includes(name));
  }
});

Deno.test("a case with no plan at all exits 3 with the reason, and writes nothing", async () => {
  const folder = unmappedCase({ "sources.csv": "id,waste_kg\nH1,200\nH2,50" });
  const { code, stderr } = await medwaste("report", folder, "--out", join(folder, "out"));
  assert.equal(code, 3);
  assert.match(stderr, /50 of its 250 kg a day have nowhere to go/);
  assert.ok(!existsSync(join(folder, "out")));
});

async function written(fill, folder, options, ...more) {
  const saved = {};
  const chapter = new Chapter({
    saveFigure() {},
    saveTable: (name, rows) => saved[name] = rows,
    saveText: (_name, ...parts) => saved.text = parts.join("\n"),
  });
  await fill(chapter, await studyOf(await loadCase(folder), options), ...more);
  await chapter.save("any");
  return saved;
}

Deno.test("the summary prices safety, and names what has no plan or no price", async () => {
  const scenarios = ["baseline", "flood"];
  const { text } = await written(summary, hostileCase(), { scenarios, points: 2 });
  assert.match(text, /safest has 90.0% less risk for 200.0% more cost/);
  assert.doesNotMatch(text, /at the knee/);
  assert.match(text, /No plan exists for flood/);
  assert.match(text, /in yuan, are read as \\\$ without conversion: storage.cost/);
});

Deno.test("sensitivities scale one input at a time, and close one plant at a time", async () => {
  // The cost is 0.35 × 2,000 kg·km, 150 kg at 1, and 90 to open. The plant takes 200 kg.
  const { sensitivities, text } = await written(sensitivity, unmappedCase(), {}, [0.5, 2]);
  assert.deepEqual(sensitivities.map(({ input, factor, cost }) => [input, factor, cost]), [
    ["As given", 1, 940],
    ["Waste", 0.5, 515],
    ["Waste", 2, null],
    ["Transport price", 0.5, 590],
    ["Transport price", 2, 1640],
    ["Fixed capacity", 0.5, null],
    ["Fixed capacity", 2, 940],
  ]);
  assert.match(text, /No plan exists with waste × 2; or with fixed capacity × 0.5/);
  assert.match(text, /No plan exists without F1/);
});

Deno.test("the unit that an outbreak needs is bought", async () => {
  const { text } = await written(units, hostileCase(), { points: 2 });
  assert.match(text, /buys 1 unit, for 240,000/);
});
