/** The notebook that `init` writes, and what lets it import the running library. */
import { existsSync, readFileSync } from "node:fs";
import { resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";

const extension = import.meta.url.slice(import.meta.url.lastIndexOf("."));
const libraryUrl = new URL(`../../mod${extension}`, import.meta.url);
const installed = libraryUrl.pathname.includes("/node_modules/");

/**
 * A checkout's modules import packages by the names in its deno.json. A kernel started outside
 * the checkout knows those names only from a deno.json of its own.
 */
export function kernelConfig(folder: string): string | undefined {
  const config = new URL("../deno.json", libraryUrl);
  if (installed || config.protocol !== "file:" || !existsSync(config)) return undefined;
  if ((resolve(folder) + sep).startsWith(fileURLToPath(new URL(".", config)))) return undefined;
  const { imports } = JSON.parse(readFileSync(config, "utf8"));
  return `${JSON.stringify({ imports }, null, 2)}\n`;
}

export function starterNotebook(casePath: string): string {
  const cells = [
    [
      "markdown",
      "# A first study\n\nThe case beside this notebook starts out synthetic. Put your own " +
      "region in its tables, and run the cells again.",
    ],
    [
      "code",
      `import {
  caseTables,
  frontierPlot,
  kneePlan,
  loadCase,
  networkMap,
  paretoFront,
} from ${JSON.stringify(installed ? "medwaste" : libraryUrl.href)};

const region = await loadCase(${JSON.stringify(casePath)});
caseTables(region).sites;`,
    ],
    [
      "markdown",
      "## Cost against risk\n\nEach point is the cheapest plan at its risk, in the case's last " +
      "scenario.",
    ],
    [
      "code",
      `const scenario = region.scenarios.at(-1).name;
const front = await paretoFront(region, scenario, { points: 11 });
const plan = kneePlan(front);
frontierPlot(front, {
  currency: region.currency,
  assumptions: region.assumptions,
  highlight: { Knee: plan },
});`,
    ],
    ["markdown", "## The plan at the knee\n\nPast the knee, less risk costs much more."],
    ["code", "networkMap(region, plan);"],
  ];
  const notebook = {
    cells: cells.map(([type, source], i) => ({
      cell_type: type,
      id: `cell-${i + 1}`,
      metadata: {},
      source: source.split(/^/m),
      ...(type === "code" && { execution_count: null, outputs: [] }),
    })),
    metadata: {
      kernelspec: { display_name: "Deno", language: "typescript", name: "deno" },
      language_info: { file_extension: ".ts", mimetype: "text/x.typescript", name: "typescript" },
    },
    nbformat: 4,
    nbformat_minor: 5,
  };
  return `${JSON.stringify(notebook, null, 1)}\n`;
}
