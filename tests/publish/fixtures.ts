import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { replaceFiles } from "../../lib/core/files.ts";
import { openReport } from "../../lib/publish/mod.ts";
import { projectFiles } from "../../lib/publish/render/style.ts";

export const FIGURE = {
  svg: '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="40" ' +
    `font-family="'Source Sans 3'"><text y="20">West</text></svg>`,
  alt: "The word West.",
};

/** A temporary Quarto project for `report.qmd`, removed at the end of its `using` block. */
export function project(files = {}) {
  const path = mkdtempSync(join(tmpdir(), "medwaste-test-"));
  replaceFiles(path, { ...projectFiles("report.qmd"), ...files });
  return {
    path,
    read: (name) => readFileSync(join(path, name), "utf8"),
    bytes: (name) => readFileSync(join(path, name)),
    write: (more) => replaceFiles(path, more),
    [Symbol.dispose]: () => rmSync(path, { recursive: true }),
  };
}

export function notebook(...sources) {
  const cells = sources.map((source) => ({ cell_type: "code", source: source.split(/(?<=\n)/) }));
  return JSON.stringify({ cells: [{ cell_type: "markdown", source: "# Title" }, ...cells] });
}

/** The paths of the checkout's notebooks, each folder's in order. */
export function projectNotebooks() {
  const folder = join(import.meta.dirname, "../../notebooks");
  return readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".ipynb") && !name.includes(".ipynb_checkpoints"))
    .sort().map((name) => join(folder, name));
}

/** A report with one of everything, and the results that it includes. */
export async function saveSample(folder, qmdName = "report.qmd", namespace = "data") {
  const report = await openReport(folder.path, namespace);
  await report.saveNumbers({ kg: 190495 });
  await report.saveFigure(`${namespace}-a`, FIGURE, "A figure.");
  await report.saveTable(`${namespace}-t`, [{ site: "F1", kg: 1500 }], { caption: "A table." });
  const wide = Array.from({ length: 30 }, (_, i) => `x_{${i}}`).join(" + ");
  folder.write({
    [qmdName]: [
      "---\ntitle: Sample\n---",
      "# First",
      `@luo2022 give {{< var ${namespace}.kg >}} kg in @fig-${namespace}-a, @tbl-${namespace}-t and @eq-e.`,
      "## Second",
      `$$\n\\frac{a}{b} = \\sum_i (y_i + 1) + ${wide}\n$$ {#eq-e}`,
      `{{< include _generated/${namespace}-a.md >}}`,
      `{{< include _generated/${namespace}-t.md >}}\n`,
    ].join("\n\n"),
  });
}

/** Throws unless a Word file has all that `saveSample` wrote, when Pandoc reads it back. */
export async function assertSampleInWord(bytes) {
  const { convert } = await import("pandoc-wasm");
  const options = { from: "docx", to: "html", wrap: "none", "input-files": ["a.docx"] };
  const { stdout } = await convert({ ...options, "html-math-method": { method: "mathjax" } }, "", {
    "a.docx": new Blob([bytes]),
  });
  const words = stdout.replace(/<[^>]+>/g, "").replace(/\s+/g, " ");
  assert.match(
    words,
    /Luo and Liao \(2022\) give 190,495 kg in Figure 1, Table 1 and Equation 1\./,
  );
  assert.match(words, /Figure 1[.:] A figure\./);
  assert.match(words, /Table 1[.:] A table\./);
  assert.match(stdout, /class="math display">\\\[\\frac\{a\}\{b\} = \\sum_\{i\}.*\(1\)/);
  assert.match(stdout, /<img src="media\/\w+\.png"/);
  assert.match(stdout, /<td style="text-align: right;">1,500/);
}
