/** Writing that a crash or a second process cannot leave half done. */
import { Buffer } from "node:buffer";
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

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
