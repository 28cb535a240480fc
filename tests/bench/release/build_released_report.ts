/**
 * Builds a report of the release with the `lib` of the folder that it is run in, cold and on two
 * workers. `deno task report` cannot, as the release keeps the paper's notebooks in another folder.
 * The arguments are the report's name, and optionally the prefix of the only notebooks to run.
 */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const { publishReport, runNotebooks } = await import(pathToFileURL("lib/publish/build.ts").href);
const [name, only] = Deno.args;
const folder = name === "paper" ? "notebooks" : join("notebooks", name);
const paths = readdirSync(folder).sort()
  .filter((file) => /^\d+-.*\.ipynb$/.test(file) && file.startsWith(only ?? ""))
  .map((file) => join(folder, file));
await runNotebooks("reports", paths, { workers: 2, partial: Boolean(only) });
if (!only) await publishReport("reports", `${name}.qmd`, { engine: "embedded" });
