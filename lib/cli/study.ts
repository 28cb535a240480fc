/** The options that `sweep` and `sensitivity` share. */
import { availableParallelism, totalmem } from "node:os";
import process from "node:process";
import { type Command, InvalidArgumentError } from "commander";
import type { SweepOptions } from "../analysis/study/study.ts";
import type { Value } from "../analysis/sweep_cells.ts";
import { ruleOf, withSettings } from "../case/settings/settings.ts";
import type { Case } from "../case/types.ts";
import { InputError } from "../core/errors.ts";
import { flowsPerDay } from "../model/size.ts";
import { configureSolver } from "../solver/pool/dispatch.ts";
import { type MeasureFlags, minimizeOption, withLimits } from "./measures.ts";
import {
  nonNegativeOption,
  numberOption,
  prepareSolving,
  singleOption,
  type SolvingFlags,
  wholeOption,
  withSolving,
} from "./options.ts";

export interface StudyFlags extends SolvingFlags, MeasureFlags {
  /** The text after each key's `=`. */
  vary: Map<string, string>;
  scenario?: string;
  minimize?: string;
  maxRisk?: number;
  out?: string;
  slurm?: boolean;
  sbatch?: string[];
  tasks?: number;
}

function varyOption(text: string, earlier = new Map<string, string>()): Map<string, string> {
  const [, key, values] = /^\s*([^=\s]+)\s*=\s*(\S.*?)\s*$/s.exec(text) ?? [];
  if (!key) throw new InvalidArgumentError("Expected a key of case.toml, =, and its values.");
  if (earlier.has(key)) throw new InvalidArgumentError(`${key} is varied already.`);
  return earlier.set(key, values);
}

/** Splits at spaces outside quotes. Nothing else in it has a meaning. */
export function sbatchOption(text: string, earlier: string[] = []): string[] {
  const quoted = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(text.replace(quoted, ""))) {
    throw new InvalidArgumentError("A quote is left open.");
  }
  const words = text.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
  return [...earlier, ...words.map((word) => word.replace(quoted, "$1$2"))];
}

export function withStudy(command: Command, values: string, help: string): Command {
  return withLimits(withSolving(command))
    .requiredOption(`--vary <key=${values}>`, `${help}; repeat it for several`, varyOption)
    .option(
      "--scenario <name>",
      "the scenario, unless it is varied (default: baseline)",
      singleOption,
    )
    .addOption(minimizeOption())
    .option("--max-risk <risk>", "the same as --limit risk=<risk>", nonNegativeOption)
    .option("--out <folder>", "keep finished work here, and go on from it", singleOption)
    .option("--slurm", "solve as a Slurm job array; every node must reach --out")
    .option("--sbatch <options>", 'for sbatch, as in "--time=30 --cpus-per-task=8"', sbatchOption)
    .option("--tasks <count>", "the most tasks in the array (default: 100)", wholeOption(1));
}

/** One value of a key. What is no number stays text, for the key's own check to refuse. */
export function valueIn(key: string, text: string): Value {
  const rule = ruleOf(key);
  if (key === "scenario" || rule?.accepts(text)) return text;
  if (/^0\d/.test(text)) {
    throw new InputError(
      `--vary ${key}: ${text} looks like part of a number. Write 1000, not 1,000.`,
    );
  }
  try {
    return numberOption("", () => true)(text);
  } catch {
    return text;
  }
}

/** The values between commas. A scenario's name may hold commas too. */
export function valuesIn(region: Case, key: string, text: string): Value[] {
  const parts = text.split(",");
  const values: Value[] = [];
  while (parts.length > 0) {
    const isName = (_: string, end: number): boolean =>
      region.scenarios.some(({ name }) => name === parts.slice(0, end + 1).join(",").trim());
    const last = key === "scenario" ? Math.max(0, parts.findLastIndex(isName)) : 0;
    values.push(valueIn(key, parts.splice(0, last + 1).join(",").trim()));
  }
  return values;
}

/** As `valuesIn`, but text that the key does not take is refused, with the `syntax` for numbers. */
export function choicesIn(region: Case, key: string, text: string, syntax: string): Value[] {
  const [values, rule] = [valuesIn(region, key, text), ruleOf(key)];
  for (const value of key === "scenario" ? [] : values) {
    if (typeof value !== "string" || rule?.accepts(value)) continue;
    if (rule?.accepts(1) || rule?.accepts(0.5)) {
      throw new InputError(`--vary ${key}: expected ${syntax}, but found ${text}`);
    }
    withSettings(region, { [key]: value });
  }
  return values;
}

/** One a core, as far as half the memory goes. Each holds a solver and a model. */
function workersFor(region: Case): number {
  const fit = Math.floor(totalmem() / 2 / (150e6 + 1500 * flowsPerDay(region)));
  return Math.max(1, Math.min(availableParallelism(), fit, 256));
}

/** Loads the case, and reads the text of each `--vary` with `parse`. */
export async function prepareStudy<Values>(
  path: string,
  flags: StudyFlags,
  parse: (region: Case, key: string, text: string) => Values,
): Promise<{ region: Case; parameters: Record<string, Values | string>; options: SweepOptions }> {
  const { vary, scenario, minimize, maxRisk, limit: limits, out, slurm, sbatch, tasks } = flags;
  for (const key of ["scenario", "rules"] as const) {
    if (flags[key] !== undefined && vary.has(key)) {
      throw new InputError(`Give either --${key} or --vary ${key}=…, not both.`);
    }
  }
  if (!slurm && (sbatch || tasks)) throw new InputError("--sbatch and --tasks need --slurm.");
  if (slurm && flags.workers) {
    throw new InputError(
      `With --slurm, a task uses the cores that it is given: --sbatch --cpus-per-task=${flags.workers}.`,
    );
  }
  const { region, options } = await prepareSolving(path, slurm ? { ...flags, workers: 1 } : flags);
  if (!flags.workers && !process.env.MEDWASTE_WORKERS) {
    configureSolver({ workers: workersFor(region) });
  }
  return {
    region,
    parameters: Object.fromEntries([
      ...scenario === undefined ? [] : [["scenario", scenario]],
      ...[...vary].map(([key, text]) => [key, parse(region, key, text)]),
    ]),
    options: {
      ...options,
      ...{ minimize, maxRisk, limits, measuresFile: flags.measures, out },
      slurm: slurm && { sbatch, tasks },
    },
  };
}
