/** `init`: writes a small working case, and a notebook for it. */
import type { Command } from "commander";
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { isNamed, LAYER_FILE, stemOf, TABLE_FILE } from "../../case/formats/files.ts";
import { TABLE_NAMES } from "../../case/settings/setting_keys.ts";
import { InputError } from "../../core/errors.ts";
import { kernelConfig } from "../../publish/case_report/kernel_config.ts";
import { print } from "../output.ts";
import { exampleFiles, exampleWorkbook } from "../starter/example.ts";
import { starterNotebook } from "../starter/notebook.ts";

type Files = Record<string, string | Uint8Array>;

/** A table in another format would not be overwritten, but it would be mixed with the example. */
function isPartOfCase(name: string): boolean {
  return /^case\.toml$/i.test(name) ||
    ((TABLE_FILE.test(name) || LAYER_FILE.test(name)) &&
      ["case", ...TABLE_NAMES].some((part) => isNamed(stemOf(name), part)));
}

/** Writes all of the files or none, and only where nothing stands. */
function writeNew(folder: string, files: Files): void {
  const written: string[] = [];
  try {
    mkdirSync(folder, { recursive: true });
    const taken = readdirSync(folder).filter((name) =>
      Object.hasOwn(files, name) || isPartOfCase(name)
    );
    if (taken.length > 0) {
      throw new InputError(
        `${folder} already has ${taken.sort().join(", ")}. Nothing was written. Name a new folder.`,
      );
    }
    for (const [name, content] of Object.entries(files)) {
      writeFileSync(join(folder, name), content, { flag: "wx" });
      written.push(name);
    }
  } catch (error) {
    for (const name of written) rmSync(join(folder, name));
    if (error instanceof InputError) throw error;
    throw new InputError(`cannot write to the folder ${folder}: ${(error as Error).message}`);
  }
}

async function init(
  folder: string,
  options: { workbook?: boolean; json?: boolean },
): Promise<void> {
  if (/\.xlsx$/i.test(folder)) {
    throw new InputError(`init takes a folder. Try: init ${folder.slice(0, -5)} --workbook`);
  }
  const name = basename(resolve(folder)) || "example";
  const files: Files = options.workbook
    ? { "case.xlsx": await exampleWorkbook(name) }
    : exampleFiles(name);
  files["study.ipynb"] = starterNotebook(".");
  if (!existsSync(join(folder, "deno.json"))) files["deno.json"] = kernelConfig();
  writeNew(folder, files);
  if (!files["deno.json"]) {
    console.error(
      "warning: deno.json was kept. For the notebook, copy medwaste's imports into it.",
    );
  }
  const names = Object.keys(files);
  print(options.json, { folder, files: names }, () => [
    `Wrote a synthetic case to ${folder}: ${names.join(", ")}.`,
    "Put your own region in its tables. Then run the commands check and report on the folder,\n" +
    "or open study.ipynb in Jupyter with Deno's kernel.",
  ]);
}

export function define(command: Command): void {
  command
    .description("write a small working case, and a notebook for it")
    .argument("<folder>", "where to write it; no file is overwritten")
    .option("--workbook", "write one XLSX workbook in place of case.toml and the CSV files")
    .option("--json", "print the files' names as JSON")
    .action(init);
}
