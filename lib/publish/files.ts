/** Finding and reading what a build needs. */
import { accessSync, constants, readFileSync, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import process from "node:process";

/** A text file as any editor may have saved it: without a byte-order mark, and with Unix lines. */
export function readText(path: string | URL): string {
  return readFileSync(path, "utf8").replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
}

/** A file from `assets/`, beside this module. */
export function readAsset(name: string): string {
  return readText(new URL(`./assets/${name}`, import.meta.url));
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
