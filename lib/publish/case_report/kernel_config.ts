/** What lets a notebook in any folder import the running library as "medwaste". */
import { readFileSync } from "node:fs";
import { extname } from "node:path";

const library = new URL(`../../mod${extname(import.meta.url)}`, import.meta.url);
const report = new URL(`./mod${extname(import.meta.url)}`, import.meta.url);

/**
 * The text of a `deno.json` to put beside the notebook. A checkout's modules need the names in its
 * own `deno.json` too. An installed package, local or global, finds its own in node_modules.
 */
export function kernelConfig(): string {
  const isInstalled = library.pathname.endsWith(".js");
  const checkout = isInstalled
    ? {}
    : JSON.parse(readFileSync(new URL("../deno.json", library), "utf8")).imports;
  const config = {
    imports: { ...checkout, medwaste: library.href, "medwaste/report": report.href },
    nodeModulesDir: isInstalled ? "manual" : "none",
    lock: false,
  };
  return `${JSON.stringify(config, null, 2)}\n`;
}
