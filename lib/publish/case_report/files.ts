/** The files of a case's report, and the assets that they are made from. */
import { readText } from "../files.ts";
import { GENERATED } from "../save/saved.ts";

/** Not named as the `.qmd` is: Quarto takes such a notebook for a file of its own making. */
export const NOTEBOOK = "analysis.ipynb";
export const QMD = "report.qmd";
export const EXPLORER_FILE = `${GENERATED}/explorer/block.md`;

export function readAsset(name: string): string {
  return readText(new URL(`./assets/${name}`, import.meta.url));
}
