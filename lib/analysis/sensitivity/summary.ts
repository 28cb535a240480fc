/** A sensitivity run as plain data. The command uses it too, so nothing here loads Polars. */
import { deviation, mean, quantile } from "d3-array";
import type { Case } from "../../case/types.ts";
import { amount, counted, listed } from "../../core/format.ts";
import { isRecord, unexpected } from "../../core/options.ts";
import { total } from "../../core/sums.ts";
import { planAssumptions } from "../../model/measure_labels.ts";
import { snapshot } from "../../model/origin.ts";
import { runStudy } from "../study/run.ts";
import { aimNote, studyOf, type SweepOptions } from "../study/study.ts";
import { areTooFew, FEWEST_SAMPLES, type Indices, sobolIndices } from "./indices.ts";
import { HAS_PLAN, Runs, type SiteShares } from "./runs.ts";
import { expectWithin, inputsOf, isVaried, type Ranges } from "./samples.ts";

export interface SensitivityOptions extends SweepOptions {
  /** 256 by default, and best a power of two. Each takes two solves more than there are ranges. */
  samples?: number;
  /** 1 by default. */
  seed?: number;
}

export type IndexRow = { parameter: string; measure: string } & Indices;

export const SPREAD = ["mean", "sd", "min", "p05", "median", "p95", "max"] as const;
export type SpreadRow = { measure: string } & Record<typeof SPREAD[number], number | null>;

export interface Summary {
  /** A row for each measure and each parameter that varies. */
  indices: IndexRow[];
  /** A row for each measure, over the solves that have a plan. */
  spread: SpreadRow[];
  sites: SiteShares[];
  samples: number;
  seed: number;
  solves: number;
  /** The solves that proved there to be no plan. */
  infeasible: number;
  /** The solves that ran out of time, with a plan or without. */
  time_limit: number;
  /** What was minimised and limited, and then any warnings, as of solves without a plan. */
  notes: string[];
  /** The ranges, and the case's own. */
  assumptions: string[];
}

/** d3 passes over NaN. */
function spreadOf(measure: string, values: Float64Array): SpreadRow {
  const [min, p05, median, p95, max] = [0, 0.05, 0.5, 0.95, 1]
    .map((share) => quantile(values, share) ?? null);
  const [average = null, sd = null] = [mean(values), deviation(values)];
  return { measure, mean: average, sd, min, p05, median, p95, max };
}

function notesOn(summary: Omit<Summary, "notes" | "assumptions">, plans: number): string[] {
  const { indices, samples, solves, infeasible, time_limit } = summary;
  const unsolved = solves - plans - infeasible;
  const causes = [
    infeasible && `${amount(infeasible)} infeasible`,
    unsolved && `${amount(unsolved)} out of time`,
  ].filter(Boolean).join(", ");
  const lost = `${amount(solves - plans)} of ${counted(solves, "solve")} had no plan (${causes}).`;
  if (plans === 0) return [`${lost} So nothing could be estimated.`];
  const isThin = (row: IndexRow): boolean => areTooFew(row.samples, samples);
  const thin = [...new Set(indices.filter(isThin).map(({ parameter }) => parameter))];
  const fewest = Math.min(...indices.map((row) => row.samples));
  const flat = [...Map.groupBy(indices, ({ measure }) => measure)]
    .filter(([, rows]) => rows.every((row) => row.total === null && !isThin(row)))
    .map(([measure]) => measure);
  return [
    plans < solves &&
    `${lost} The indices rest on the samples that have plans, as few as ${amount(fewest)} of ` +
      `${amount(samples)}, and may be biased. Those of ${HAS_PLAN} show what decides whether ` +
      "there is a plan: narrow those ranges.",
    thin.length > 0 &&
    `Too few samples have plans (under ${FEWEST_SAMPLES}) to give indices of ${listed(thin)}, ` +
      `except for ${HAS_PLAN}. Narrow the ranges, or take more samples.`,
    time_limit > unsolved &&
    `${counted(time_limit - unsolved, "plan")} ran out of time, and counted as found.`,
    flat.length > 0 && `There are no indices for ${listed(flat)}, which did not vary.`,
  ].filter((note) => note !== false);
}

export async function sensitivitySummary(
  region: Case,
  parameters: Ranges,
  given: SensitivityOptions,
): Promise<{ summary: Summary; runs: Runs }> {
  region = snapshot(region);
  if (!isRecord(given as unknown)) throw unexpected("sensitivity", "an object of options", given);
  const { samples = 256, seed = 1, ...options } = given;
  const study = await studyOf(region, { kind: "sensitivity", parameters, samples, seed }, options);
  const inputs = inputsOf(parameters);
  expectWithin(region, inputs);
  const runs = new Runs(study);
  let untreated_kg = 0;
  await runStudy(study, options, (index, solved) => {
    runs.add(index, solved);
    untreated_kg ||= Number(solved.row.untreated_kg);
  });

  const [varied, solves, plans] = [inputs.filter(isVaried), study.cells.count, total(runs.hasPlan)];
  const outputs = runs.outputs;
  const spread = [...outputs].map((entry) => spreadOf(...entry));
  if (plans < solves) outputs.set(HAS_PLAN, runs.hasPlan);
  const found = {
    indices: [...outputs].flatMap(([measure, values]) =>
      varied.map(({ parameter }, i) => ({
        parameter,
        measure,
        ...sobolIndices(values, varied.length, i, seed),
      }))
    ),
    spread,
    sites: runs.sites(region, plans),
    samples,
    seed,
    solves,
    infeasible: runs.count("infeasible"),
    time_limit: runs.count("time_limit"),
  };
  const ranges = inputs.map(({ parameter, range }) => `${parameter} ${range}`).join("; ");
  const assumptions = [
    `The inputs are assumed to be independent, and even over these ranges: ${ranges}.`,
    ...planAssumptions(region, [{ untreated_kg }]),
  ];
  const notes = [aimNote(region, study.options), ...notesOn(found, plans)];
  return { summary: { ...found, notes, assumptions }, runs };
}
