/** Measures of the user's own, from a module. */
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../core/errors.ts";
import { isRecord } from "../core/options.ts";
import type { Measure } from "./network/network.ts";

/** `value`, with every function in it throwing an `InputError` that says where it stands. */
function guarded<T>(value: T, path: string): T {
  if (isRecord(value)) {
    const entries = Object.entries(value).map((
      [key, one],
    ) => [key, guarded(one, `${path}: ${key}`)]);
    return Object.fromEntries(entries);
  }
  if (typeof value !== "function") return value;
  return ((...given: unknown[]): unknown => {
    try {
      return value(...given);
    } catch (error) {
      throw new InputError(`${path}: ${error instanceof Error ? error.message : error}`);
    }
  }) as T;
}

let loads = 0;

/** Runs the user's module, and gives its measures. A notebook's next call sees an edit to it. */
export async function loadMeasures<T extends Measure>(
  file?: string,
): Promise<Record<string, T> | undefined> {
  if (file === undefined) return undefined;
  const url = pathToFileURL(resolve(file)).href + (loads++ ? `?${loads}` : "");
  const module = await import(url).catch((error: Error) => {
    throw new InputError(`--measures ${file}: ${error.message.split(/\n\s+at ext:/)[0]}`);
  });
  const measures = module.measures ?? module.default;
  if (measures) return guarded(measures, `--measures ${file}`);
  throw new InputError(`--measures ${file}: expected "export const measures = { … }" in it.`);
}
