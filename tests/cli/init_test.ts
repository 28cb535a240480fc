import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadCase } from "../../lib/case/mod.ts";
import { solvePlan } from "../../lib/model/mod.ts";
import { folderWith, medwaste } from "../case/fixtures.ts";

const empty = (files = {}) => folderWith({ "sources.csv": null, "sites.csv": null, ...files });

Deno.test("init writes the same synthetic case as CSV files or as a workbook", async () => {
  const [plain, book] = [join(empty(), 'my "region"'), join(empty(), 'my "region"')];
  assert.equal((await medwaste("init", plain)).code, 0);
  assert.equal((await medwaste("init", book, "--workbook")).code, 0);
  assert.deepEqual(readdirSync(book).sort(), ["case.xlsx", "deno.json", "study.ipynb"]);
  const study = await loadCase(plain, { onWarning: assert.fail });
  assert.deepEqual(await loadCase(join(book, "case.xlsx"), { onWarning: assert.fail }), study);
  assert.equal(study.name, 'my "region"');
  assert.match(study.assumptions[0], /synthetic/);
  // 3,270 kg a day and 1,100 cases of 3.4 kg are more than the fixed plants' 5,500 kg.
  const plan = await solvePlan(study, "outbreak");
  assert.equal(Math.round(plan.sites.reduce((kg, site) => kg + site.treated_kg, 0)), 7010);
  assert.ok(plan.sites.some((site) => site.units > 0));
});

Deno.test("init writes nothing where part of a case already stands", async () => {
  for (const name of ["study.ipynb", "Sites.xlsx"]) {
    const folder = empty({ [name]: "mine" });
    const { code, stderr } = await medwaste("init", folder);
    assert.equal(code, 2);
    assert.ok(stderr.includes(`already has ${name}`), stderr);
    assert.deepEqual(readdirSync(folder), [name]);
    assert.equal(readFileSync(join(folder, name), "utf8"), "mine");
  }
});
