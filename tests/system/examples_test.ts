// Runs the manual's examples and the notebooks that teach, on Deno's kernel, in scratch folders.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { kernelConfig } from "../../lib/publish/case_report/kernel_config.ts";
import { notebookText } from "../../lib/publish/case_report/notebook.ts";
import { runNotebook } from "../../lib/publish/run/run_notebook.ts";
import { exampleFiles } from "../../lib/cli/starter/example.ts";
import { medwaste } from "../case/fixtures.ts";
import { examplesIn, LESSONS, MODULES, PAGES } from "../manual/pages.ts";
import { pathTo } from "../support.ts";

/** What the prose of a page takes as the reader's own. */
const GIVEN = {
  "docs/case-format.md": `
    import { activeCases, buildCase, caseTables, loadCase, withSettings } from "medwaste";
    const totals = [{ day: "2020-02-01", city: "H1", confirmed: 5 }];`,
  "docs/reports.md": `
    import { caseMap, loadCase } from "medwaste";
    const figure = caseMap(await loadCase("my-region"));
    const frame = [{ name: "North", kg: 420, share: 0.13 }];
    const [worst, findings] = [frame[0], ["A finding."]];`,
};

/** A test in a folder that is laid out like a clone. */
function testInScratch(name, body) {
  Deno.test(name, async () => {
    const root = Deno.makeTempDirSync();
    try {
      cpSync(pathTo("data"), join(root, "data"), { recursive: true });
      symlinkSync(pathTo("lib"), join(root, "lib"));
      writeFileSync(join(root, "deno.json"), kernelConfig());
      await body(root);
    } finally {
      rmSync(root, { recursive: true });
    }
  });
}

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

const run = (path) => runNotebook(path, { env: { NO_COLOR: "1" } });
const printed = (cells) =>
  cells.flatMap((cell) => cell.outputs).map(({ content }) => content.text ?? "").join("");

async function runExamples(root, examples) {
  // The reports' notebooks lie one folder deeper.
  const home = examples.join().includes('"../../') ? "notebooks/paper" : "notebooks";
  for (const [name, text] of Object.entries(exampleFiles("my-region"))) {
    for (const folder of [".", home]) write(join(root, folder, "my-region", name), text);
  }
  const notebook = notebookText(examples.map((code) => ["code", code]));
  const lines = printed(await run(write(join(root, home, "examples.ipynb"), notebook)));
  for (const [, expected] of examples.join("\n").matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm)) {
    assert.ok(lines.split("\n").includes(expected), `It prints ${lines}, and not ${expected}`);
  }
}

const withExamples = [...PAGES, ...MODULES].filter((file) => examplesIn(file).length > 0);

Deno.test("examples are found in pages and in comments", () => {
  for (const file of ["README.md", "docs/solver.md", "lib/solver/milp.ts"]) {
    assert.ok(withExamples.includes(file), file);
  }
});

testInScratch("an example fails if it throws, does not parse or misprints", async (root) => {
  await assert.rejects(runExamples(root, ["region;"]), /region is not defined/);
  await assert.rejects(runExamples(root, ["f(1;"]), /does not parse/);
  await assert.rejects(runExamples(root, ["console.log(1 + 1); // 3"]), /and not 3/);
});

for (const file of withExamples) {
  const examples = [GIVEN[file] ?? [], examplesIn(file)].flat();
  testInScratch(`the examples of ${file} run`, (root) => runExamples(root, examples));
}

for (const file of LESSONS) {
  testInScratch(`${file} runs, and its checks hold`, async (root) => {
    const cells = await run(write(join(root, file), readFileSync(pathTo(file))));
    const warnings = cells.flatMap((cell) => cell.outputs).filter((o) =>
      o.content.name === "stderr"
    );
    assert.deepEqual(warnings.map(({ content }) => content.text), []);
  });
}

testInScratch("the notebook of init runs, also on tables of the user's own", async (root) => {
  const folder = join(root, "region");
  assert.equal((await medwaste("init", folder)).code, 0);
  await run(join(folder, "study.ipynb"));
  assert.equal(readFileSync(join(folder, "output/frontier.pdf"), "latin1").slice(0, 5), "%PDF-");

  // No outbreak, no coordinates, no assumptions, and a frontier of one plan.
  rmSync(join(folder, "scenarios.csv"));
  write(join(folder, "case.toml"), "");
  write(join(folder, "sources.csv"), "id,density,waste_kg\nH,1000,100\n");
  write(join(folder, "sites.csv"), "id,kind,density,storage_kg,capacity_kg\nF,fixed,200,0,500\n");
  write(join(folder, "distances.csv"), "from,to,km\nH,F,10\n");
  await run(join(folder, "study.ipynb"));
});
