/** Loads Polars ahead of every import of it, so that a failure can be explained. */
import { createRequire } from "node:module";
import { polarsFault } from "../core/polars_fault.ts";

try {
  // An `await import` would not hold back the modules that follow this one.
  createRequire(import.meta.url)("nodejs-polars");
} catch (error) {
  const fault = polarsFault(error);
  // Any other fault is left to the import itself.
  if (fault) throw new Error(fault);
}
