/** Which files an export makes, and whether it may write them. */
import { existsSync, lstatSync, realpathSync, statSync } from "node:fs";
import { dirname, join, parse } from "node:path";
import { InputError } from "../../core/errors.ts";

export const PLAN_FORMATS = ["csv", "xlsx", "geojson"] as const;
export const FORMATS = [...PLAN_FORMATS, "lp", "mps"] as const;
export type Format = typeof FORMATS[number];

export interface Target {
  format: Format;
  /** The name within the folder. */
  file: string;
  /** Of a CSV file. */
  table?: "plans" | "sites" | "flows" | "about";
}

export const isModel = (format: Format): format is "lp" | "mps" =>
  format === "lp" || format === "mps";

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

function targetsOf(format: Format, stem: string, extension = `.${format}`): Target[] {
  if (format !== "csv") return [{ format, file: stem + extension }];
  return (["plans", "sites", "flows", "about"] as const).map((table) => (
    { format, table, file: `${stem}${table === "plans" ? "" : `-${table}`}${extension}` }
  ));
}

/** `out` is a file, whose extension is its format, or else a folder for each of the formats. */
export function destinationOf(
  out: string,
  asked: Format[] | undefined,
  byDefault: readonly Format[],
): { folder: string; targets: Target[] } {
  const { dir, name, ext } = parse(out);
  if (isFolder(out) || /[\\/]$/.test(out) || !/^\.[a-z]/i.test(ext)) {
    const targets = [...new Set(asked ?? byDefault)]
      .flatMap((format) => targetsOf(format, isModel(format) ? "model" : "plans"));
    return { folder: out, targets };
  }
  const format = FORMATS.find((each) => ext.toLowerCase() === `.${each}`);
  if (!format) {
    throw new InputError(
      `--out ${out}: expected a file ending in .${FORMATS.join(", .")}, or a folder. ` +
        "If this is a folder, end it with a slash.",
    );
  }
  if (asked?.some((each) => each !== format)) {
    throw new InputError(
      `--out ${out} is one ${format} file. For --format ${asked}, name a folder.`,
    );
  }
  return { folder: dir || ".", targets: targetsOf(format, name, ext) };
}

/** Throws if a file is in the way. Even `force` replaces nothing beside the case's own tables. */
export function expectRoom(
  folder: string,
  targets: Pick<Target, "file">[],
  casePath: string,
  force = false,
) {
  if (existsSync(folder) && !isFolder(folder)) {
    throw new InputError(`${folder} is a file, not a folder. Nothing was written.`);
  }
  const taken = targets.map(({ file }) => join(folder, file))
    .filter((path) => lstatSync(path, { throwIfNoEntry: false }));
  if (taken.length === 0) return;
  const caseFolder = isFolder(casePath) ? casePath : dirname(casePath);
  const remedy = realpathSync(folder) === realpathSync(caseFolder)
    ? "Nothing in a case's own folder is replaced, so choose another name."
    : taken.some(isFolder)
    ? "Choose another name."
    : !force && "Choose another name, or add --force to replace.";
  if (!remedy) return;
  throw new InputError(
    `${taken.join(", ")} already exist${taken.length > 1 ? "" : "s"}. ${remedy}`,
  );
}
