import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import {
  buildCase,
  loadCase,
  md,
  pl,
  Plot,
  plotFigure,
  writeFigure,
  writeTable,
} from "../../lib/mod.ts";

function test(name, body) {
  Deno.test(name, async () => {
    const folder = Deno.makeTempDirSync();
    const written = async (write, file, ...rest) => {
      await write(join(folder, file), ...rest);
      return readFileSync(join(folder, file));
    };
    await body(written, folder).finally(() => Deno.removeSync(folder, { recursive: true }));
  });
}

/** Two inches by one, with the 2 pixels under every figure. */
const red = (options = {}) =>
  plotFigure(
    { width: 192, height: 94, margin: 0, marks: [Plot.frame({ fill: "red" })] },
    { alt: "Red.", ...options },
  );

test("a PNG has the size and the record of its dpi, and a PDF the figure's inches", async (written) => {
  const png = await written(writeFigure, "new/a.PNG", red(), { dpi: 254 });
  assert.deepEqual([png.readUInt32BE(16), png.readUInt32BE(20)], [508, 254]);
  assert.equal(png.readUInt32BE(png.indexOf("pHYs") + 4), 10_000);
  const rows = Buffer.from(inflateSync(png.subarray(png.indexOf("IDAT") + 4, -16)));
  const middle = 127 * (3 * 508 + 1) + 1 + 3 * 254;
  assert.deepEqual([...rows.subarray(middle, middle + 3)], [255, 0, 0]);
  assert.equal((await written(writeFigure, "b.png", red())).readUInt32BE(16), 600);
  assert.match(`${await written(writeFigure, "a.pdf", red())}`, /MediaBox ?\[0 0 144 72\]/);
  assert.match(`${await written(writeFigure, "a.svg", red({ title: "A" }))}`, /@font-face/);
});

test(
  "a figure that cannot be written as asked is refused, and leaves no file",
  async (written, folder) => {
    const refusals = [
      [["a.jpg", red()], /ends in \.svg, \.pdf, \.png/],
      [["a.png", Promise.resolve(red())], /await/],
      [["a.png", red(), { dip: 300 }], /no option dip/],
      [["a.png", red(), { dpi: 1e5 }], /200,000 by 100,000 pixels/],
      [["a.pdf", red({ style: { fontFamily: "No Such Face" } })], /No Such Face is not installed/],
    ];
    for (const [args, message] of refusals) {
      await assert.rejects(written(writeFigure, ...args), { name: "InputError", message });
    }
    assert.deepEqual(readdirSync(folder), []);
  },
);

const sites = pl.DataFrame({
  id: ["007", "[a]_b & 5%"],
  lon: [106.53412, -0.5],
  kg: [12345.678, null],
  open: [true, false],
});

test("CSV and Parquet hold the unrounded data, under the headings that are asked for", async (written) => {
  assert.equal(
    `${await written(writeTable, "a.csv", sites)}`,
    "id,lon,kg,open\n007,106.53412,12345.678,true\n[a]_b & 5%,-0.5,,false\n",
  );
  const columns = { kg: { label: "Load", decimals: 1 }, id: "Site" };
  const picked = [{ Load: 12345.7, Site: "007" }, { Load: null, Site: "[a]_b & 5%" }];
  for (const table of [sites, sites.toRecords()]) {
    const bytes = await written(writeTable, "a.parquet", table, { columns });
    assert.deepEqual(pl.readParquet(bytes).toRecords(), picked);
  }
  const counts = sites.groupBy("open").agg(pl.col("id").count());
  assert.deepEqual(
    pl.readParquet(await written(writeTable, "b.parquet", counts)).schema,
    counts.schema,
  );
  assert.equal(`${await written(writeTable, "b.csv", sites.head(0), { columns: ["kg"] })}`, "kg\n");
});

test("a workbook reads back with its ids and numbers as they were", async (written, folder) => {
  const sources = [{ id: "007", lon: 1.25, lat: 2, waste_kg: 12345.678 }];
  const plants = [{ id: "F", kind: "fixed", lon: 1, lat: 2, storage_kg: 0, capacity_kg: 2e4 }];
  await written(writeTable, "sources.xlsx", pl.DataFrame(sources));
  await written(writeTable, "sites.csv", plants);
  Deno.writeTextFileSync(join(folder, "case.toml"), "default_density = 1\n");
  const expected = buildCase({ settings: { default_density: 1 }, sources, sites: plants });
  assert.deepEqual((await loadCase(folder)).sources, expected.sources);
});

test("LaTeX has booktabs' rules, a caption, a label, and text that is escaped", async (written) => {
  const caption = md`CO₂e at $\epsilon_1$ for **${"a_b"}**`;
  assert.equal(
    `${await written(writeTable, "my sites.tex", sites, { caption, note: '"~1" \\ {x}' })}`,
    String.raw`% Needs \usepackage{booktabs}.
\begin{table}[htbp]
\centering
\caption{CO\textsubscript{2}e at $\epsilon_1$ for \textbf{a\_b}}\label{tab:my-sites}\smallskip
\begin{tabular}{lrrl}
\toprule
id & lon & kg & open \\
\midrule
007 & 106.5341 & 12,346 & yes \\
{[}a{]}\_b \& 5\% & $-$0.5000 & -- & no \\
\bottomrule
\end{tabular}
\par\smallskip{\footnotesize\raggedright\noindent ${"``"}\textasciitilde{}1'' \textbackslash{} \{x\}\par}
\end{table}
`,
  );
  const long = Array.from({ length: 100 }, (_, n) => ({ n }));
  assert.match(
    `${await written(writeTable, "b.tex", long)}`,
    /booktabs,longtable[^]*\\endhead[^]*99/,
  );
});

test("Markdown has formatted cells and a caption, which a CSV file refuses to drop", async (written) => {
  const options = { caption: "Loads.", label: "tbl-loads", columns: { kg: "A|B" } };
  assert.equal(
    `${await written(writeTable, "a.md", sites, options)}`,
    "| A\\|B |\n|--:|\n| 12,346 |\n| – |\n\n: Loads. {#tbl-loads}\n",
  );
  await assert.rejects(
    written(writeTable, "a.csv", sites, options),
    /\.csv file, has no option caption/,
  );
  await assert.rejects(written(writeTable, "a.md", sites, { columns: ["kq"] }), /no column "kq"/);
  const slip = { columns: { kg: { digits: 1 } } };
  await assert.rejects(written(writeTable, "a.tex", sites, slip), /kg has no option digits/);
});
