/** The notebook that `report` leaves for the user. The case and the options are written into it. */
import type { Rules } from "../../case/types.ts";

/** What the command was asked for. */
export interface Request {
  /** The case, from the report's folder, with forward slashes. */
  path: string;
  rules?: Rules;
  scenarios?: string[];
  points: number;
  gap?: number;
  timeLimitSeconds?: number;
}

export type Cell = [type: "markdown" | "code", source: string];

/** A notebook for Deno's kernel, without outputs. */
export function notebookText(cells: Cell[]): string {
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

export function reportNotebook({ path, rules, ...options }: Request): string {
  const given = Object.entries(options).filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`).join(", ");
  const chapter = (heading: string, call: string): Cell[] => [
    ["markdown", heading],
    ["code", `await report.${call};`],
  ];
  return notebookText([
    [
      "markdown",
      "# The report's notebook\n\nEach cell shows a chapter, and saves it for `report.qmd`. Both " +
      "files are yours to change: `medwaste report` keeps your edits, and runs them.",
    ],
    [
      "code",
      `import { loadCase, withSettings } from "medwaste";
import { openCaseReport } from "medwaste/report";

const path = ${JSON.stringify(path)};
// Try any key of case.toml here, such as "mobile.max_units": 5.
const region = withSettings(await loadCase(path), {${rules ? ` rules: "${rules}" ` : ""}});
const report = await openCaseReport(".", region, { ${given} });
await report.summary();`,
    ],
    ...chapter("## Waste and sites", "waste()"),
    ...chapter("## Cost against risk", "frontiers()"),
    ...chapter("## The knee and both ends", "plans()"),
    ...chapter("## Mobile units", "units()"),
    ...chapter("## Sensitivity", "sensitivity({ factors: [0.5, 0.75, 1.25, 1.5] })"),
    ...chapter("## Day by day\n\nOnly for a case with a timeline.", "schedule()"),
    ...chapter("## Settings, versions and hashes", "inputs(path)"),
    [
      "markdown",
      `## Your own results

\`report.fronts\` holds every plan. Save a figure in a new cell:

\`\`\`ts
import { networkMap } from "medwaste";
const plan = report.fronts[0].points[0];
await report.saveFigure("my-map", networkMap(region, plan), "My plan.");
\`\`\`

Then put \`{{< include _generated/my-map.md >}}\` on a line of its own in \`report.qmd\`.`,
    ],
  ]);
}
