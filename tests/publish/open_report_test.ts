import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import pl from "nodejs-polars";
import { parse } from "yaml";
import { md, openReport } from "../../lib/publish/mod.ts";
import { FIGURE, project } from "./fixtures.ts";

Deno.test("a figure is saved as SVG with its font, as an undated PDF, and as an include", async () => {
  using folder = project();
  const { saveFigure } = await openReport(folder.path, "data");
  await saveFigure("west", FIGURE, md`Waste at $\alpha$ in ${"A*"}.`);
  assert.equal(
    folder.read("_generated/west.md"),
    '![Waste at $\\alpha$ in A\\*.](_generated/west.svg){#fig-west fig-alt="The word West."}\n',
  );
  assert.match(folder.read("_generated/west.svg"), />West<.*@font-face.*<\/svg>$/);
  const pdf = folder.read("_generated/west.pdf");
  assert.match(pdf, /MediaBox ?\[0 0 150 30\]/);
  assert.match(pdf, /SourceSans3/);
  assert.doesNotMatch(pdf, /CreationDate|ModDate|CreateDate/);

  using other = project();
  await (await openReport(other.path, "data")).saveFigure("west", FIGURE, "Again.");
  for (const name of ["_generated/west.svg", "_generated/west.pdf"]) {
    assert.deepEqual(other.bytes(name), folder.bytes(name));
  }
});

Deno.test("a table is rounded for the report and unrounded in its CSV", async () => {
  using folder = project();
  const { saveTable } = await openReport(folder.path, "data");
  const frame = pl.DataFrame({
    id: ["a", "b"],
    kg: [1234.56, null],
    share: [-0.004, -0.5],
    x: [1, 2],
  });
  await saveTable("waste", frame, {
    caption: "Waste.",
    columns: { id: "Site", kg: { label: "kg" }, share: { decimals: 1, align: "center" } },
  });
  assert.equal(
    folder.read("_generated/waste.md"),
    "| Site | kg | share |\n|:--|--:|:-:|\n| a | 1,235 | 0.0 |\n| b | – | −0.5 |\n\n" +
      ": Waste. {#tbl-waste}\n",
  );
  assert.equal(folder.read("_generated/waste.csv"), "id,kg,share\na,1234.56,-0.004\nb,,-0.5\n");
});

Deno.test("a column's given width is its share of the dashes", async () => {
  using folder = project();
  const { saveTable } = await openReport(folder.path, "data");
  await saveTable("t", [{ a: 1, b: 2 }], { caption: "T.", columns: { a: { width: 25 }, b: "b" } });
  const [, a, b] = folder.read("_generated/t.md").split("\n")[1].split("|");
  assert.equal(3 * a.length, b.length);
});

Deno.test("a CSV keeps formulas, separators and Chinese as text", async () => {
  using folder = project();
  const { saveTable } = await openReport(folder.path, "data");
  const names = ["=1+1", "@SUM(A1)", "-2+3", "-2.5", 'a,"b"\nc', "重庆"];
  await saveTable("t", names.map((name) => ({ name })), { caption: "Names." });
  assert.equal(
    folder.read("_generated/t.csv"),
    `\ufeffname\n'=1+1\n'@SUM(A1)\n'-2+3\n-2.5\n"a,""b""\nc"\n重庆\n`,
  );
});

Deno.test("opening a namespace again forgets its own results, and nothing else", async () => {
  using folder = project({ "_variables.yml": "mine: kept # by hand\n" });
  const plans = await openReport(folder.path, "plans");
  await plans.saveNumbers({ west: { cost: 5321667.72 } });
  await plans.saveNumbers({ west: { gap: 0.00012345, verdict: "no" } });
  await plans.saveText("plans", "Kept.");
  const data = await openReport(folder.path, "data");
  await data.saveNumbers({ old: 1 });
  await data.saveText("old", "Dropped.");

  await (await openReport(folder.path, "data")).saveNumbers({ fresh: 2.5 });
  assert.deepEqual(parse(folder.read("_variables.yml"), { version: "1.1" }), {
    data: { fresh: "2.5" },
    mine: "kept",
    plans: { west: { cost: "5,321,668", gap: "0.000123", verdict: "no" } },
  });
  assert.equal(folder.read("_generated/plans.md"), "Kept.\n");
  assert.ok(!existsSync(join(folder.path, "_generated/old.md")));
});

Deno.test("what would misprint or overwrite is refused by name", async () => {
  using folder = project();
  const report = await openReport(folder.path, "data");
  const caption = "Caption.";
  await report.saveTable("waste", [{ kg: 1 }], { caption });
  const refusals = [
    [() => report.saveNumbers({ west: { kg: NaN } }), /data\.west\.kg.*NaN/],
    [() => report.saveNumbers({ kg: undefined }), /data\.kg.*undefined/],
    [() => report.saveNumbers({ "a.b": 1 }), /"data\.a\.b" cannot name/],
    [() => report.saveTable("t", [{ kg: 1 }, { kg: NaN }], { caption }), /row 2, column "kg"/],
    [() => report.saveTable("t", [{ kg: 1 }], { caption, columns: { km: "" } }), /no column "km"/],
    [() => report.saveFigure("../up", FIGURE, caption), /cannot name a figure/],
    [() => report.saveFigure("f", FIGURE), /needs a caption/],
    [() => report.saveFigure("f", { svg: "<svg", alt: "a" }, caption), /typeset Figure "f"/],
    [() => report.saveFigure("waste", FIGURE, caption), /"waste" is already saved/],
    [() => md`${undefined}`, /found undefined/],
  ];
  for (const [call, message] of refusals) await assert.rejects(async () => await call(), message);
});
