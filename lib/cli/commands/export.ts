/** `export`: plans for spreadsheets and maps, and the model for other solvers. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { join } from "node:path";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { type Files, replaceFiles } from "../../core/files.ts";
import { inTurns } from "../../core/in_turns.ts";
import { bestIn, planAssumptions } from "../../model/measure_labels.ts";
import { limitsOf } from "../../model/measure_options.ts";
import { objectivesOf } from "../../model/network/plan.ts";
import { paretoFront, type PlanOptions, solvePlan } from "../../model/network/solve.ts";
import { modelsAtOnce } from "../../model/size.ts";
import { scenarioOf } from "../../model/waste.ts";
import {
  destinationOf,
  expectRoom,
  type Format,
  FORMATS,
  isModel,
  PLAN_FORMATS,
} from "../../publish/export/destination.ts";
import { geojsonText } from "../../publish/export/geojson.ts";
import { modelText } from "../../publish/export/model_text.ts";
import { type Chosen, planTables } from "../../publish/export/sheets.ts";
import { csvText, workbookBytes } from "../../publish/export/spreadsheets.ts";
import { loadMeasures, minimizeOption } from "../measures.ts";
import {
  nonNegativeOption,
  prepareSolving,
  repeatedOption,
  type SolvingFlags,
  withSolving,
} from "../options.ts";
import { print } from "../output.ts";
import { plansText } from "../plan_text.ts";
import { ENDS, expectNoFrontier, planAtPoint, type PointFlags, withPoint } from "../point.ts";

interface Flags
  extends SolvingFlags, PointFlags, Pick<PlanOptions, "minimize" | "maxRisk" | "formulation"> {
  out: string;
  format?: Format[];
  scenario?: string[];
  frontier?: boolean;
  force?: boolean;
}

function formatsOption(text: string, earlier: Format[] = []): Format[] {
  const formats = text.toLowerCase().split(",").map((name) => name.trim()) as Format[];
  if (formats.every((format) => FORMATS.includes(format))) return [...earlier, ...formats];
  throw new InvalidArgumentError(`Expected any of ${FORMATS.join(", ")}.`);
}

/** The problem that the flags pose, unless it takes a frontier to tell. */
function problemOf(flags: Flags): PlanOptions | undefined {
  const { point, minimize = ENDS.get(point), maxRisk, frontier } = flags;
  if (frontier || !ENDS.has(point)) return undefined;
  expectNoFrontier(flags);
  return { minimize, maxRisk };
}

/** The problem that a frontier's point solves: least of the first objective, within the others. */
function problemAt({ plan }: Chosen, flags: Flags): PlanOptions {
  const [minimize, ...others] = objectivesOf(flags);
  const reached = Object.fromEntries(others.map((name) => [name, plan.measures[name]]));
  return { minimize, limits: { ...flags.limit, ...reached } };
}

async function choose(
  region: Case,
  scenario: string,
  flags: Flags,
  options: PlanOptions,
): Promise<Chosen[]> {
  if (flags.frontier) {
    const { objectives, points } = flags;
    const front = await paretoFront(region, scenario, { ...options, objectives, points });
    return front.points.map((plan, i) => ({ point: i + 1, plan }));
  }
  const problem = problemOf(flags);
  if (!problem) {
    const plan = await planAtPoint(region, scenario, flags, options);
    return [{ point: Number(flags.point) || flags.point, plan }];
  }
  const plan = await solvePlan(region, scenario, { ...options, ...problem });
  const limits = Object.entries(limitsOf({ ...options, ...problem }, Object.keys(plan.measures)))
    .map(([name, most]) => `${name} <= ${most}`).join(" and ");
  return [{ point: bestIn(problem.minimize!).toLowerCase() + (limits && ` at ${limits}`), plan }];
}

async function run(path: string, flags: Flags): Promise<void> {
  const { region, options: solving } = await prepareSolving(path, flags);
  const measures = await loadMeasures(flags.measures);
  const options = { ...solving, measures, limits: flags.limit, formulation: flags.formulation };
  const isMapped = [...region.sources, ...region.sites].some(({ lon }) => lon !== undefined);
  const usual = PLAN_FORMATS.filter((format) => isMapped || format !== "geojson");
  const { folder, targets } = destinationOf(flags.out, flags.format, usual);
  const formats = targets.map(({ format }) => format);
  if (!isMapped && formats.includes("geojson")) {
    throw new InputError(`GeoJSON needs lon and lat, and ${region.name} has none.`);
  }
  const all = formats.some(isModel) ? ["baseline"] : region.scenarios.map(({ name }) => name);
  const scenarios = [...new Set(flags.scenario ?? all)].map((one) => scenarioOf(region, one).name);
  if (formats.some(isModel) && (scenarios.length > 1 || flags.frontier)) {
    throw new InputError("An LP or MPS file holds one scenario at one point. Export each in turn.");
  }
  expectRoom(folder, targets, path, flags.force);

  // A model is written unsolved where it can be, so that an infeasible one can be studied too.
  const problem = problemOf(flags);
  const toSolve = problem && formats.every(isModel) ? [] : scenarios;
  const chosen =
    (await inTurns(toSolve, modelsAtOnce(region), (one) => choose(region, one, flags, options)))
      .flat();
  const tables = chosen.length > 0 ? planTables(region, chosen, measures) : undefined;
  const files: Files = {};
  for (const { format, file, table } of targets) {
    if (isModel(format)) {
      const posed = problem ?? problemAt(chosen[0], flags);
      files[file] = modelText(region, scenarios[0], format, { ...options, ...posed });
    } else if (format === "csv") files[file] = csvText(tables![table!]);
    else if (format === "xlsx") files[file] = await workbookBytes(tables!);
    else files[file] = geojsonText(region, tables!);
  }
  expectRoom(folder, targets, path, flags.force);
  try {
    replaceFiles(folder, files);
  } catch (error) {
    throw new InputError(`cannot write to ${folder}: ${(error as Error).message}`);
  }

  const paths = targets.map(({ file }) => join(folder, file));
  const plans = chosen.map(({ plan }) => plan);
  print(flags.json, { files: paths, plans: tables?.plans.rows ?? [] }, () => [
    tables
      ? plansText(
        region,
        plans,
        ["Scenario", "Point"],
        (plan, i) => [plan.scenario, `${chosen[i].point}`],
      )
      : "",
    `Wrote ${paths.join(", ")}.`,
  ], tables ? planAssumptions(region, plans) : region.assumptions);
}

export function define(command: Command): void {
  const alone = ["point", "frontier"];
  withPoint(withSolving(command), "cheapest")
    .description("Write plans as CSV, XLSX or GeoJSON, or the model as LP or MPS.")
    .requiredOption("--out <path>", `a folder, or a file ending in .${FORMATS.join(", .")}`)
    .option("--format <list>", `for a folder (default: ${PLAN_FORMATS})`, formatsOption)
    .option(
      "--scenario <name>",
      "repeat it for several (default: all; for a model, baseline)",
      repeatedOption,
    )
    .addOption(new Option("--frontier", "every point of each frontier").conflicts("point"))
    .addOption(minimizeOption().conflicts(alone))
    .addOption(
      new Option("--max-risk <risk>", "as in `solve`").argParser(nonNegativeOption)
        .conflicts(alone),
    )
    .addOption(
      new Option("--formulation <name>", "big-m has the paper's Eqs. 16 to 20")
        .choices(["compact", "big-m"]).default("compact"),
    )
    .option("--force", "replace files that are in the way")
    .action(run);
}
