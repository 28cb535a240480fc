/** `report`: a report for any case, with the notebook and the `.qmd` that made them. */
import { type Command, Option } from "commander";
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { loadCase } from "../../case/load.ts";
import { withSettings } from "../../case/settings/settings.ts";
import type { Case } from "../../case/types.ts";
import { InfeasibleError } from "../../core/errors.ts";
import { explainInfeasible } from "../../model/network/infeasibility.ts";
import { networkModel } from "../../model/network/network.ts";
import { scenarioOf } from "../../model/waste.ts";
import { interruptible } from "../../publish/build.ts";
import { buildCaseReport } from "../../publish/case_report/build.ts";
import { NOTEBOOK, QMD } from "../../publish/case_report/files.ts";
import { planProject } from "../../publish/case_report/project.ts";
import { formatOption } from "../../publish/render/formats.ts";
import type { RenderOptions } from "../../publish/render/render_report.ts";
import { minimize } from "../../solver/minimize.ts";
import { configureSolver } from "../../solver/pool/dispatch.ts";
import { repeatedOption, type SolvingFlags, withSolving } from "../options.ts";
import { print } from "../output.ts";
import { withPoints } from "../point.ts";

interface Flags extends SolvingFlags, Pick<RenderOptions, "engine" | "format"> {
  out: string;
  points: number;
  scenario?: string[];
}

/** With its links followed, as far as it exists: that is where `..` starts from in the notebook. */
function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  const whole = resolve(path);
  return whole === dirname(whole) ? whole : join(realPath(dirname(whole)), basename(whole));
}

/** With no plan at all there is nothing to report. Opening every site shows whether one exists. */
async function expectSomePlan(region: Case, scenarios: string[]): Promise<void> {
  const explanations: string[] = [];
  for (const scenario of scenarios) {
    const { milp, cost } = networkModel(region, scenario);
    try {
      return void await minimize(milp, cost, { relax: true, conflict: false });
    } catch (error) {
      if (!(error instanceof InfeasibleError)) throw error;
      explanations.push((await explainInfeasible(region, scenario)).message);
    }
  }
  throw new InfeasibleError(explanations.join("\n"));
}

async function run(path: string, flags: Flags): Promise<void> {
  const { out, rules, points, gap, timeLimit, workers, engine, format } = flags;
  // The notebook reads the case again, and gives the warnings. Only a bad case gives them here.
  const warnings: string[] = [];
  const loaded = await loadCase(path, { onWarning: (text) => warnings.push(text) }).catch(
    (error) => {
      for (const text of warnings) console.error(`warning: ${text}`);
      throw error;
    },
  );
  const region = withSettings(loaded, { rules });
  const scenarios = (flags.scenario ?? region.scenarios).map((one) => scenarioOf(region, one).name);
  const { files, kept } = planProject(out, {
    path: relative(realPath(out), realPath(path)).replaceAll("\\", "/") || ".",
    rules,
    points,
    scenarios: flags.scenario,
    gap,
    timeLimitSeconds: timeLimit,
  });
  configureSolver({ workers: 1, cacheDir: null, progress: false });
  // An edited notebook may well change the case so that it has a plan.
  if (!kept.includes(NOTEBOOK)) await expectSomePlan(region, scenarios);
  if (kept.length > 0) console.error(`Keeping your edits to ${kept.join(", ")}.`);

  const result = await interruptible((signal) =>
    buildCaseReport(out, files, { workers, engine, format, signal })
  );
  const [notebook, qmd] = [join(out, NOTEBOOK), join(out, QMD)];
  const made = { ...result.paths, notebook: resolve(notebook), qmd: resolve(qmd), kept };
  print(flags.json, { ...made, engine: result.engine, warnings: result.warnings }, () => [
    `To carry on, edit ${notebook} or ${qmd}, and run this command again.`,
  ]);
}

export function define(command: Command): void {
  withPoints(withSolving(command))
    .description("Write a case's report as HTML, PDF or Word, and leave its notebook and .qmd.")
    .requiredOption("--out <folder>", "where to write; your edits there are kept")
    .option(
      "--scenario <name>",
      "repeat it for several, in order (default: all)",
      repeatedOption,
    )
    .addOption(
      new Option("--engine <name>", "default: Quarto if it is on PATH")
        .choices(["quarto", "embedded"]),
    )
    .addOption(formatOption())
    .action(run);
}
