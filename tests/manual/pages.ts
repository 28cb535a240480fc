import { readdirSync, readFileSync } from "node:fs";
import { pathTo } from "../support.ts";

const filesIn = (folder, ending, recursive = true) =>
  readdirSync(pathTo(folder), { recursive })
    .filter((name) => name.endsWith(ending) && !name.includes(".ipynb_checkpoints"))
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`).sort();

export const read = (file) => readFileSync(pathTo(file), "utf8");

export const PAGES = ["README.md", "notebooks/recipes/README.md", ...filesIn("docs", ".md")];
export const MODULES = filesIn("lib", ".ts");
export const LESSONS = ["notebooks/start.ipynb", ...filesIn("notebooks/recipes", ".ipynb")];

/** The sources of a notebook's cells of one type. */
export const cellsOf = (file, type) =>
  JSON.parse(read(file)).cells.filter((cell) => cell.cell_type === type)
    .map((cell) => [cell.source].flat().join(""));

/** The TypeScript blocks of a page, or of a module's doc comments. */
export function examplesIn(file) {
  const text = file.endsWith(".md")
    ? read(file)
    : (read(file).match(/^ *\/\*\*[^]*?\*\//gm) ?? []).join("\n").replace(/^ *\* ?/gm, "");
  return [...text.matchAll(/^ *```(?:ts|typescript)\b.*\n([^]*?)^ *```$/gm)].map(([, code]) =>
    code
  );
}
