import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { replaceFiles } from "../../lib/core/files.ts";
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
