/** Results kept on disk, each under a hash of all that it depends on. */
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { replaceFiles } from "./files.ts";

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** A hash of the code and the tables in some folders, at any depth. */
export function hashSources(folders: string[]): string {
  const paths = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => /\.([jt]s|csv)$/.test(name)).sort().map((name) => join(folder, name))
  );
  return sha256(paths.map((path) => sha256(readFileSync(path))).join());
}

/** The text kept under `key`, or nothing if it is missing or fails its checksum. */
export function readCached(folder: string, key: string): string | undefined {
  try {
    const [checksum, text] = readFileSync(join(folder, key), "utf8").split("\n");
    return checksum === sha256(key + text) ? text : undefined;
  } catch {
    return undefined;
  }
}

/** Keeps one line of text, such as JSON. */
export function writeCached(folder: string, key: string, text: string): void {
  replaceFiles(folder, { [key]: `${sha256(key + text)}\n${text}` });
}
