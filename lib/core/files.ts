/** Writing that a crash or a second process cannot leave half done. */
import { Buffer } from "node:buffer";
import { randomUUID } from "node:crypto";
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { InputError } from "./errors.ts";

/** The contents of files, by path. */
export type Files = Record<string, string | Uint8Array>;

/** How Windows refuses a file that another program holds. */
const HELD = ["EBUSY", "EPERM", "EACCES"];

/** Runs `touch` on a file that may be open in a viewer, and says so if that stops it. */
export function unlessHeld<T>(path: string, touch: () => T): T {
  try {
    return touch();
  } catch (error) {
    if (!HELD.includes((error as { code?: string }).code ?? "")) throw error;
    throw new InputError(
      `${path} cannot be replaced, and was kept as it was. If a program has it open, such as a ` +
        "PDF viewer, Word or Excel, close it there and try again. Otherwise it is write-protected.",
    );
  }
}

/** Writes every file beside its place, and only then moves them in. Equal files are not touched. */
export function replaceFiles(folder: string, files: Files): void {
  const moves: [draft: string, path: string][] = [];
  try {
    for (const [name, content] of Object.entries(files)) {
      const path = join(folder, name);
      if (existsSync(path)) {
        if (unlessHeld(path, () => readFileSync(path)).equals(Buffer.from(content))) continue;
        // Found now, a held file stops the others from being replaced without it.
        if (process.platform === "win32") unlessHeld(path, () => closeSync(openSync(path, "r+")));
      }
      mkdirSync(dirname(path), { recursive: true });
      const draft = join(dirname(path), `.${basename(path)}.${randomUUID()}.tmp`);
      moves.push([draft, path]);
      writeFileSync(draft, content);
    }
    for (const [draft, path] of moves) unlessHeld(path, () => renameSync(draft, path));
  } finally {
    for (const [draft] of moves) rmSync(draft, { force: true });
  }
}
