import assert from "node:assert/strict";
import { readAsset } from "../../lib/publish/files.ts";
import { typstPdf } from "../../lib/publish/render/typst.ts";

const TABLE = "table(columns: (50%, 50%), table.header([a], [b]), ..([x], [y]) * 200)";

for (const [how, body] of [["bare", TABLE], ["in Pandoc's figure", `figure(${TABLE})`]]) {
  Deno.test(`a long table, ${how}, runs on over pages in Quarto's kind of figure`, async () => {
    // 200 rows of 9 pt type need more than two A4 pages, whatever their padding.
    const source = `${readAsset("report.typ")}
      #figure(${body}, caption: [Long], kind: "quarto-float-tbl", supplement: "Table")`;
    const pdf = await typstPdf(source, import.meta.dirname, "a long table");
    const pages = new TextDecoder("latin1").decode(pdf).match(/\/Type\s*\/Page\b/g);
    assert.ok(pages.length >= 3, `${pages.length} pages`);
  });
}
