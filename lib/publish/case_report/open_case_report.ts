/** Opens a case's report from a notebook. */
import { resolve } from "node:path";
import type { Case } from "../../case/types.ts";
import type { Frontier } from "../../model/network/types.ts";
import type { ScheduleOptions } from "../../model/schedule/mod.ts";
import { openReport, type Report } from "../save/open_report.ts";
import { Chapter } from "./chapter.ts";
import { frontiers } from "./chapters/frontiers.ts";
import { inputs } from "./chapters/inputs.ts";
import { plans } from "./chapters/plans.ts";
import { schedule } from "./chapters/schedule.ts";
import { sensitivity } from "./chapters/sensitivity.ts";
import { summary } from "./chapters/summary.ts";
import { units } from "./chapters/units.ts";
import { waste } from "./chapters/waste.ts";
import { type CaseReportOptions, studyOf } from "./study.ts";

/** Each method shows a chapter, and saves it as `_generated/chapter-<method>.md`. */
export interface CaseReport extends Report {
  /** Of each scenario that has a plan. */
  fronts: Frontier[];
  summary(): Promise<void>;
  waste(): Promise<void>;
  /** With the explorer, which only the HTML has. */
  frontiers(): Promise<void>;
  plans(): Promise<void>;
  units(): Promise<void>;
  /** `factors` multiply each input in turn. */
  sensitivity(options?: { factors?: number[] }): Promise<void>;
  /** Saves an empty chapter if the case has no timeline. */
  schedule(options?: ScheduleOptions): Promise<void>;
  /** The settings, the versions, and the hashes of the files at `casePath`. */
  inputs(casePath: string): Promise<void>;
}

/**
 * Solves each scenario's frontier, and opens `folder` under the namespace `case`.
 *
 * ```ts
 * import { loadCase } from "medwaste";
 * import { openCaseReport } from "medwaste/report";
 *
 * const report = await openCaseReport(".", await loadCase("../my-region"), { points: 21 });
 * await report.summary();
 * ```
 */
export async function openCaseReport(
  folder: string,
  region: Case,
  options: CaseReportOptions = {},
): Promise<CaseReport> {
  const study = await studyOf(region, options);
  const report = await openReport(folder, "case");
  await report.saveNumbers({ name: region.name, currency: region.currency, rules: region.rules });
  const write = async (name: string, fill: (chapter: Chapter) => Promise<void>): Promise<void> => {
    const chapter = new Chapter(report);
    await fill(chapter);
    await chapter.save(name);
  };
  const project = resolve(folder);
  return {
    ...report,
    fronts: study.solved.map(({ front }) => front),
    summary: () => write("summary", (chapter) => summary(chapter, study)),
    waste: () => write("waste", (chapter) => waste(chapter, study)),
    frontiers: () => write("frontiers", (chapter) => frontiers(chapter, study, project)),
    plans: () => write("plans", (chapter) => plans(chapter, study)),
    units: () => write("units", (chapter) => units(chapter, study)),
    sensitivity: ({ factors } = {}) =>
      write("sensitivity", (chapter) => sensitivity(chapter, study, factors)),
    schedule: (own = {}) => write("schedule", (chapter) => schedule(chapter, study, own)),
    inputs: (casePath) => write("inputs", (chapter) => inputs(chapter, study, casePath)),
  };
}
