/** The notebook that `init` writes. It must still run once the user's own tables are in the case. */
import { type Cell, notebookText } from "../../publish/case_report/notebook.ts";

const prose = (...paragraphs: string[]): Cell => ["markdown", paragraphs.join("\n\n")];
const code = (source: string): Cell => ["code", `${source}\n`];

export function starterNotebook(casePath: string): string {
  return notebookText([
    prose(
      "# A first study",
      "The case beside this notebook starts out **synthetic**. Put your own region in its " +
        "tables, and run the cells again.",
      "Shift+Enter runs a cell, which shows its last value. Put `await` before anything that " +
        "solves, loads or writes. **If a cell shows nothing, look for a typing slip:** Deno's " +
        "kernel says nothing of most syntax errors.",
    ),
    code(
      `import { caseTables, estimateWaste, kneePlan, loadCase, paretoFront, pl } from "medwaste";
import { frontierPlot, hasCoordinates, networkMap, siteTable, wastePlot } from "medwaste";
import { writeFigure, writeTable } from "medwaste";
import assert from "node:assert/strict";

const region = await loadCase(${JSON.stringify(casePath)});
region;`,
    ),
    prose(
      "## The tables",
      '`pl` is Polars, which plays the part of pandas. This is `sites.groupby("kind").agg(...)`. ' +
        "To plan with a changed table, give it back: `buildCase({ ...tables, sites })`.",
    ),
    code(`const tables = caseTables(region);
tables.sites.groupBy("kind")
  .agg(pl.col("id").count().alias("sites"), pl.col("storage_kg").sum(), pl.col("units").sum())
  .sort("kind");`),
    prose("## The waste", "We study the case's last scenario. Name any other here."),
    code(`const scenario = region.scenarios.at(-1).name;
wastePlot(region, { scenario });`),
    prose(
      "## Cost against risk",
      "Each point is the cheapest plan at its risk. Past the knee, each cut in risk costs " +
        "more. Risk is an index for comparing plans, not a count of infections.",
    ),
    code(`const front = await paretoFront(region, scenario, { points: 11 });
const plan = kneePlan(front);
const frontier = frontierPlot(front, { ...region, highlight: { Knee: plan } });
frontier;`),
    prose("## The plan at the knee"),
    code(`hasCoordinates(region) ? networkMap(region, plan) : plan;`),
    prose(
      "Results are DataFrames too. `assert` stops the notebook unless every kg is treated or stored.",
    ),
    code(`const sites = siteTable(region, plan);
const wasteKg = pl.DataFrame(estimateWaste(region, scenario)).getColumn("kg").sum();
const handledKg = sites.getColumn("treated_kg").sum() + sites.getColumn("stored_kg").sum();
assert(Math.abs(handledKg - wasteKg) <= 1e-6 * wasteKg);
sites.select("name", "kind", "units", "treated_kg", "stored_kg", "cost", "risk");`),
    prose(
      "## A question of your own",
      "Any measure can stand in for cost or risk. This one counts the kg that are treated where " +
        "over 1,000 people live on a km². `(site) => …` is Python's `lambda site: …`.",
    ),
    code(`const measures = { urban_kg: { treat: (site) => site.densityPerKm2 > 1000 ? 1 : 0 } };
const objectives = ["cost", "urban_kg"];
const own = await paretoFront(region, scenario, { measures, objectives, points: 7 });
const urban = frontierPlot(own, { ...region, x: { label: "Treated in crowded places (kg/day)" } });
urban;`),
    prose(
      "## Write it out",
      "The file's ending chooses the format. For a whole report, run `medwaste report` on this " +
        "folder. For more questions, see the recipes in medwaste's `notebooks/recipes`.",
    ),
    code(`await writeFigure("output/frontier.pdf", frontier);
await writeFigure("output/urban.png", urban, { dpi: 300 });
await writeTable("output/plan.xlsx", sites, { note: region.assumptions.join(" ") });
Array.from(Deno.readDirSync("output"), (file) => file.name).sort();`),
  ]);
}
