import type { Command } from "commander";
import type { Ranges } from "../../analysis/sensitivity/samples.ts";
import { sensitivitySummary, SPREAD, type Summary } from "../../analysis/sensitivity/summary.ts";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { amount, counted, listed, percent, readable } from "../../core/format.ts";
import { measureTitle } from "../../model/measure_labels.ts";
import { wholeOption } from "../options.ts";
import { print, textTable } from "../output.ts";
import { choicesIn, prepareStudy, type StudyFlags, valueIn, withStudy } from "../study.ts";

interface Flags extends StudyFlags {
  samples: number;
  seed: number;
  runs?: boolean;
}

const RANGE = "low..high, such as 0.5..2";

function rangeIn(region: Case, key: string, text: string): Ranges[string] {
  if (key === "scenario" || !text.includes("..")) {
    return { oneOf: choicesIn(region, key, text, `${RANGE}, or choices a,b,c`) };
  }
  const ends = text.replace(/^log:/, "").split("..").map((end) => valueIn(key, end.trim()));
  const [low, high] = ends;
  if (
    typeof low !== "number" || typeof high !== "number" || low >= high || ends.length > 2 ||
    text.includes("...")
  ) {
    throw new InputError(`--vary ${key}: expected ${RANGE}, but found ${text}`);
  }
  return text.startsWith("log:") ? { log: [low, high] } : [low, high];
}

function summaryText({ currency }: Case, summary: Summary): string[] {
  const { indices, spread, sites, samples, seed, solves, infeasible, notes } = summary;
  const share = (value: number | null): string => value === null ? "-" : amount(value, 2);
  const interval = (low: number | null, high: number | null): string =>
    low === null ? "-" : `${share(low)} to ${share(high)}`;
  const ranked = [...Map.groupBy(indices, ({ measure }) => measure).values()]
    .flatMap((rows) => rows.toSorted((a, b) => (b.total ?? 0) - (a.total ?? 0)));
  const someLost = indices.some((row) => row.samples < samples);
  const openIn = (part: number): string[] =>
    sites.filter(({ open }) => open === part).map(({ id }) => id);
  const unsure = sites.filter(({ open, plant_open }) => [open, plant_open].some((p) => p && p < 1));
  const always = openIn(1).filter((id) => !unsure.some((site) => site.id === id));
  return [
    `${counted(samples, "sample")} with seed ${seed}: ${counted(solves, "solve")}, ` +
    `${amount(infeasible)} infeasible.`,
    ...notes,
    "Shares of each measure's variance: from a parameter alone (first), and with others (total).",
    textTable(
      [
        "Measure",
        "Parameter",
        "First",
        "95% interval",
        "Total",
        "95% interval",
        ...someLost ? ["Samples"] : [],
      ],
      ranked.map((row) => [
        ...[row.measure, row.parameter],
        ...[share(row.first), interval(row.first_low, row.first_high)],
        ...[share(row.total), interval(row.total_low, row.total_high)],
        ...someLost ? [amount(row.samples)] : [],
      ]),
      2,
    ),
    textTable(
      ["Measure", "Mean", "SD", "Least", "5%", "Median", "95%", "Most"],
      spread.map((row) => [
        measureTitle(row.measure, currency),
        ...SPREAD.map((column) => row[column] === null ? "-" : readable(row[column], 4)),
      ]),
    ),
    unsure.length === 0 ? "" : textTable(
      ["Site", "Kind", "Open in", "With its plant in"],
      unsure.sort((a, b) => b.open! - a.open! || b.plant_open! - a.plant_open!).map((site) => [
        ...[site.id, `${site.kind}`, percent(site.open!)],
        site.kind === "storage" ? "-" : percent(site.plant_open!),
      ]),
      2,
    ),
    Object.entries({ "Open alike in every plan": always, "Open in none": openIn(0) })
      .flatMap(([label, ids]) => ids.length ? [`${label}: ${listed(ids)}.`] : []).join("\n"),
  ];
}

export function define(command: Command): void {
  const help = "a range for a key of case.toml (log:low..high on a log scale), or choices a,b,c";
  withStudy(command, "low..high", help)
    .description("Find which uncertain settings drive each measure, by Sobol's indices.")
    .option(
      "--samples <count>",
      "each takes two solves more than there are ranges",
      wholeOption(2),
      256,
    )
    .option("--seed <number>", "sets the samples", wholeOption(0), 1)
    .option("--runs", "with --json, add a row for every solve")
    .action(async (path: string, flags: Flags) => {
      const { samples, seed, json } = flags;
      if (flags.runs && !json) throw new InputError("--runs needs --json.");
      const { region, parameters, options } = await prepareStudy(path, flags, rangeIn);
      const { summary, runs } = await sensitivitySummary(region, parameters, {
        ...options,
        samples,
        seed,
      });
      const rows = flags.runs && Array.from({ length: summary.solves }, (_, i) => runs.row(i));
      // The first note says what was minimised, which is no warning.
      if (json) summary.notes.slice(1).forEach((note) => console.error(`warning: ${note}`));
      print(
        json,
        { ...summary, runs: rows },
        () => summaryText(region, summary),
        summary.assumptions,
      );
    });
}
