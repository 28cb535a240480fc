/** The file that `writeFigure` or `writeTable` is asked for. */
import { basename, dirname, extname } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../../core/errors.ts";
import { replaceFiles } from "../../core/files.ts";
import { unexpected } from "../../core/options.ts";

interface OutFile<Format> {
  format: Format;
  name: string;
  /** Replaces the file whole or not at all, and makes its folder if need be. */
  write(content: string | Uint8Array): void;
}

export function outFile<Format extends string>(
  caller: string,
  given: string | URL,
  formats: readonly Format[],
): OutFile<Format> {
  const path = given instanceof URL ? fileURLToPath(given) : given;
  const extension = typeof path === "string" ? extname(path).toLowerCase() : "";
  const format = formats.find((each) => extension === `.${each}`);
  if (!format) throw unexpected(caller, `a path that ends in .${formats.join(", .")}`, path);
  const name = basename(path);
  const write = (content: string | Uint8Array): void => {
    try {
      replaceFiles(dirname(path), { [name]: content });
    } catch (error) {
      throw new InputError(`Cannot write ${path}: ${(error as Error).message}`, { cause: error });
    }
  };
  return { format, name, write };
}
