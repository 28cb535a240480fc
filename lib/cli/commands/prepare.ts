import { type Command, Option } from "commander";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import type { Rates } from "../../model/activities.ts";
import { planAssumptions } from "../../model/measure_labels.ts";
import { LEAST_SAMPLE } from "../../model/prepare/intervals.ts";
import {
  evaluateFleet,
  fleetCurve,
  oneUnitASite,
  prepare,
  testFleet,
} from "../../model/prepare/mod.ts";
import type { ScenarioOptions } from "../../model/prepare/scenarios.ts";
import type { FleetOptions } from "../../model/prepare/setting.ts";
import { comparisonText, fleetText, informationText, testText } from "../fleet_text.ts";
import { loadMeasures, type MeasureFlags, withOwnMeasures } from "../measures.ts";
import {
  numberOption,
  prepareSolving,
  repeatedOption,
  type SolvingFlags,
  wholeOption,
  withSolving,
} from "../options.ts";
import { print } from "../output.ts";

interface Flags extends SolvingFlags, MeasureFlags {
  scenario?: string[];
  draw?: number;
  seed?: number;
  clusterSize?: number;
  cases?: number;
  outbreakDays?: number;
  chance?: number;
  years?: number;
  penalty?: number;
  cvarWeight?: number;
  cvarLevel?: number;
  everydayUse?: boolean;
  units?: number;
  test?: number | false;
  curve?: boolean;
}

const positive = numberOption("a number above 0, without separators", (value) => value > 0);
const fraction = numberOption("a number from 0 to 1", (value) => value >= 0 && value <= 1);
const chance = numberOption("a number above 0, up to 1", (value) => value > 0 && value <= 1);
const level = numberOption("a number from 0 to below 1", (value) => value >= 0 && value < 1);

export function define(command: Command): void {
  withOwnMeasures(withSolving(command, "0.01"))
    .description("Choose how many mobile units to own, and where to park them.")
    .addOption(
      new Option(
        "--scenario <name[=probability]>",
        "repeat it for each scenario (default: the case's if they have probabilities, else drawn)",
      )
        .argParser(repeatedOption)
        .conflicts(["draw", "seed", "clusterSize", "cases"]),
    )
    .option("--draw <count>", "draw this many outbreaks (default: 40)", wholeOption(1))
    .option("--seed <seed>", "of the draw; the test takes the next (default: 1)", wholeOption(0))
    .option("--cluster-size <sources>", "in a drawn outbreak (default: 5)", wholeOption(1))
    .option("--cases <count>", "at each source of a drawn outbreak (default: 1000)", positive)
    .option("--outbreak-days <days>", "an outbreak's length (default: 30)", positive)
    .option("--chance <fraction>", "of an outbreak in a year (default: 0.1)", chance)
    .option("--years <years>", "the planning period (default: 10)", positive)
    .option(
      "--penalty <cost>",
      "for each kg of shortfall (default: twice the dearest way to treat one)",
      positive,
    )
    .option(
      "--cvar-weight <fraction>",
      "the weight on CVaR, beside the mean (default: 0)",
      fraction,
    )
    .option("--cvar-level <fraction>", "0.9, the default, takes the dearest tenth", level)
    .option("--everyday-use", "let parked units work between outbreaks")
    .option("--units <count>", "fix the fleet's size, and choose only its places", wholeOption(0))
    .option(
      "--test <count>",
      "fresh outbreaks to test on (default: 200 if the scenarios are drawn)",
      wholeOption(LEAST_SAMPLE),
    )
    .option("--no-test", "skip that test")
    .option("--curve", "also find the best fleet of up to eight sizes")
    .action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  const { region, options: solve } = await prepareSolving(path, flags);
  const { outbreakDays, cvarWeight, cvarLevel, everydayUse, units } = flags;
  const options: FleetOptions = {
    ...solve,
    measures: await loadMeasures<Rates>(flags.measures),
    ...scenariosOf(region, flags),
    ...{ outbreakDays, cvarWeight, cvarLevel, everydayUse },
    ...{ chancePerYear: flags.chance, planningYears: flags.years, shortfallPenalty: flags.penalty },
  };
  const plan = await prepare(region, { ...options, units });
  const paper = await evaluateFleet(region, oneUnitASite(region), options);
  const against = {
    "mean-value": plan.information!.mean_value_fleet,
    "one unit a site": paper.fleet,
  };
  const test = (flags.test ?? plan.draw)
    ? await testFleet(region, plan, { ...solve, against, draw: { count: flags.test || undefined } })
    : undefined;
  const curve = flags.curve ? await fleetCurve(region, options) : undefined;

  // Only the chosen fleet is printed with every flow of every scenario.
  const [one_unit_a_site, ...sizes] = [paper, ...curve ?? []].map((other) => (
    { ...other, responses: undefined, parking: undefined, assumptions: undefined }
  ));
  print(flags.json, { ...plan, one_unit_a_site, test, curve: curve && sizes }, () => [
    ...fleetText(region, plan),
    informationText(region, plan.information!),
    comparisonText(region, [
      ["chosen", plan],
      ["one unit a site", paper],
      ...(curve ?? []).map((other) => ["best of its size", other] as const),
    ]),
    ...test ? testText(region, test) : [],
  ], [
    ...new Set([
      ...planAssumptions(region, plan.responses),
      ...plan.assumptions,
      ...test?.assumptions ?? [],
    ]),
  ]);
}

function scenariosOf(region: Case, flags: Flags): ScenarioOptions {
  const { scenario: texts, draw: count, seed, clusterSize: size, cases } = flags;
  if (!texts) {
    const draw = { count, seed, size, cases };
    return Object.values(draw).some((value) => value !== undefined) ? { draw } : {};
  }
  const named = (name: string) => region.scenarios.find((scenario) => scenario.name === name);
  const scenarios = texts.map((text) => {
    const [, name, share] = /^(.*)=([^=]*)$/s.exec(text) ?? [];
    if (named(text) || !named(name)) return text;
    if (!/^(\d+\.?\d*|\.\d+)(e-?\d+)?$/i.test(share)) {
      throw new InputError(`--scenario ${text}: expected a probability such as ${name}=0.25`);
    }
    return { ...named(name)!, probability: Number(share) };
  });
  return { scenarios };
}
