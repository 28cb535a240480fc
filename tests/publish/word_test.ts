import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { renderReport } from "../../lib/publish/render/render_report.ts";
import { assertSampleInWord, project, saveSample } from "./fixtures.ts";

Deno.test("a Word report has its figures as PNG, real equations, tables and references", async () => {
  using folder = project();
  await saveSample(folder);
  const render = () =>
    renderReport(folder.path, "report.qmd", { engine: "embedded", format: ["docx"] });
  await render();
  assert.deepEqual(readdirSync(join(folder.path, "_output")), ["report.docx"]);
  const good = folder.bytes("_output/report.docx");
  await assertSampleInWord(good);

  folder.write({ "report.qmd": "![Lost.](<no such.svg>)" });
  await assert.rejects(render(), /picture no such\.svg is missing/);
  assert.deepEqual(folder.bytes("_output/report.docx"), good);
});
