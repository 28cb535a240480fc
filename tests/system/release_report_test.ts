import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { medwaste } from "../case/fixtures.ts";
import { v1 } from "../release/surface.ts";

Deno.test("a report folder from commit 030de35 keeps its edits, and builds", async () => {
  const folder = Deno.makeTempDirSync();
  const read = (name) => readFileSync(join(folder, "report", name), "utf8");
  try {
    cpSync(v1(""), folder, { recursive: true });
    // With this checkout's path in it, the released import map counts as edited, and is used.
    const checkout = new URL("../../", import.meta.url).href;
    const imports = read("deno.json.txt").replaceAll("CHECKOUT/", checkout) + "\n";
    writeFileSync(join(folder, "report", "deno.json"), imports);
    const edited = ["analysis.ipynb", "report.qmd", "deno.json"];
    const before = edited.map(read);
    const flags = ["--out", join(folder, "report"), "--points", "3", "--json"];
    const { code, stdout, stderr } = await medwaste("report", join(folder, "case"), ...flags);
    assert.equal(code, 0, stderr);
    assert.deepEqual([JSON.parse(stdout).kept, edited.map(read)], [edited, before]);
    assert.match(read("_output/report.html"), /My own chapter[^]*A map of my own/);
    assert.match(read("_generated/chapter-summary.md"), /cheapest plan costs 120,870 yuan/);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});
