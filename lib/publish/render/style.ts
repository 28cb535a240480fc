/** The files that give a report its look, under either engine, and a new project's settings. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { replaceFiles } from "../../core/files.ts";
import { readAsset } from "../files.ts";
import { GENERATED } from "../save/saved.ts";
import { fontFiles, mathFont } from "./fonts.ts";

/** Puts the styles and fonts where `_quarto.yml` looks for them. */
export function installStyle(project: string): void {
  const names = ["report.css", "report.typ", "contents.md"];
  replaceFiles(join(project, GENERATED, "style"), {
    ...Object.fromEntries(names.map((name) => [name, readAsset(name)])),
    "report.docx": readFileSync(new URL("../assets/report.docx", import.meta.url)),
    ...fontFiles(),
    "STIXTwoMath.woff2": mathFont(),
  });
}

/** The `_quarto.yml` and `references.bib` of a new project that renders `qmdName`, by name. */
export function projectFiles(qmdName: string): Record<string, string> {
  return {
    "_quarto.yml": readAsset("quarto.yml").replace("report.qmd", () => JSON.stringify(qmdName)),
    "references.bib": readAsset("references.bib"),
  };
}
