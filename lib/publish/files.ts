/** Reading and writing that a crash or a second process cannot leave half done. */
import { randomUUID } from "node:crypto";
import { Buffer } from "node:buffer";
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import process from "node:process";

/** The contents of files, by path. */
export type Files = Record<string, string | Uint8Array>;

/** Writes every file beside its place, and only then moves them in. Equal files are not touched. */
export function replaceFiles(folder: string, files: Files): void {
  const moves: [draft: string, path: string][] = [];
  try {
    for (const [name, content] of Object.entries(files)) {
      const path = join(folder, name);
      if (existsSync(path) && readFileSync(path).equals(Buffer.from(content))) continue;
      mkdirSync(dirname(path), { recursive: true });
      const draft = join(dirname(path), `.${basename(path)}.${randomUUID()}.tmp`);
      moves.push([draft, path]);
      writeFileSync(draft, content);
    }
    for (const [draft, path] of moves) renameSync(draft, path);
  } finally {
    for (const [draft] of moves) rmSync(draft, { force: true });
  }
}

/** A text file as any editor may have saved it: without a byte-order mark, and with Unix lines. */
export function readText(path: string): string {
  return readFileSync(path, "utf8").replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
}

/** A file from `assets/`, beside this module. */
export function readAsset(name: string): string {
  return readFileSync(new URL(`./assets/${name}`, import.meta.url), "utf8");
}

/** The full path of a program on PATH. */
export function findProgram(name: string): string | undefined {
  const endings = process.platform === "win32" ? [".exe", ".cmd", ".bat"] : [""];
  return (process.env.PATH ?? "").split(delimiter).filter(Boolean)
    .flatMap((folder) => endings.map((ending) => resolve(folder, name + ending)))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return statSync(path).isFile();
      } catch {
        return false;
      }
    });
}
