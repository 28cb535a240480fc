/** Tests a chosen fleet on outbreaks that had no part in choosing it. */
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { expectWhole } from "../../core/options.ts";
import { expectOptions, type SolveOptions } from "../../solver/options.ts";
import { countSteps, tracked } from "../../solver/pool/calls.ts";
import { snapshot } from "../origin.ts";
import { cvarTerms } from "./cvar.ts";
import type { DrawOptions } from "./draw.ts";
import { evaluate, unitsOf } from "./evaluate.ts";
import { chanceInterval, LEAST_SAMPLE, meanInterval, pairedChanceInterval } from "./intervals.ts";
import { oneUnitASite } from "./prepare.ts";
import { optionsOf, type Setting, settingOf } from "./setting.ts";
import type { Draw, Fleet, Interval, Preparation } from "./types.ts";

export interface FleetTestOptions extends SolveOptions {
  /** By default 200 outbreaks drawn like the plan's own, from the next seed. */
  draw?: DrawOptions;
  /** Other fleets, by name. By default the paper's one unit a site. */
  against?: Record<string, Fleet>;
}

/** Estimates with 95% confidence intervals. They mean what a `Preparation`'s fields do. */
export interface FleetFigures {
  expected_cost: Interval;
  cvar_outbreak_cost: Interval;
  shortfall_chance: Interval;
  mean_shortfall_kg: Interval;
}

export interface TestedFleet extends FleetFigures, Pick<Preparation, "status" | "gap" | "units"> {
  name: string;
  fleet: Fleet;
  /** This fleet less the chosen one, paired by scenario. */
  difference?: FleetFigures;
}

export interface FleetTest {
  draw: Draw;
  assumptions: string[];
  /** The chosen fleet comes first. */
  fleets: TestedFleet[];
}

/** What is kept of a fleet's plan: for each figure, one observation from each scenario. */
interface Sample extends Pick<Preparation, "status" | "gap" | "units" | "fleet"> {
  cost: number[];
  tail: number[];
  shortfallKg: number[];
}

async function sampleOf(setting: Setting, counts: number[], step: () => void): Promise<Sample> {
  const { status, gap, units, fleet, parking, responses } = await evaluate(setting, counts, step);
  const costs = responses.map(({ cost }) => cost);
  return {
    status,
    gap,
    units,
    fleet,
    cost: costs.map((cost) => parking.cost + setting.outbreaks * cost),
    tail: cvarTerms(responses, costs, setting.terms.cvar_level),
    shortfallKg: responses.map(({ shortfall_kg }) => shortfall_kg),
  };
}

const fellShort = ({ shortfallKg }: Sample): boolean[] => shortfallKg.map((kg) => kg > 0);

function figuresOf(sample: Sample): FleetFigures {
  const ofAmount = (values: number[]): Interval => {
    const interval = meanInterval(values);
    return { ...interval, low: Math.max(0, interval.low) };
  };
  return {
    expected_cost: ofAmount(sample.cost),
    cvar_outbreak_cost: ofAmount(sample.tail),
    shortfall_chance: chanceInterval(fellShort(sample)),
    mean_shortfall_kg: ofAmount(sample.shortfallKg),
  };
}

function differenceOf(sample: Sample, chosen: Sample): FleetFigures {
  const paired = (key: "cost" | "tail" | "shortfallKg"): Interval =>
    meanInterval(sample[key].map((value, s) => value - chosen[key][s]));
  return {
    expected_cost: paired("cost"),
    cvar_outbreak_cost: paired("tail"),
    shortfall_chance: pairedChanceInterval(fellShort(sample), fellShort(chosen)),
    mean_shortfall_kg: paired("shortfallKg"),
  };
}

/** Runs a plan's fleet and some others through the same fresh outbreaks, on the plan's terms. */
export async function testFleet(
  region: Case,
  plan: Preparation,
  options: FleetTestOptions = {},
): Promise<FleetTest> {
  region = snapshot(region);
  expectOptions("testFleet", options, ["draw", "against"]);
  const { draw = {}, against = { "one unit a site": oneUnitASite(region) }, ...solve } = options;
  if (plan.rules !== region.rules) {
    throw new InputError(`The plan has ${plan.rules} rules, but the case has ${region.rules}.`);
  }
  const { count = 200, seed = ((plan.draw?.seed ?? 1) + 1) % 2 ** 32 } = draw;
  const { size = plan.draw?.size, cases = plan.draw?.cases } = draw;
  expectWhole("the count of fresh outbreaks", count, LEAST_SAMPLE);
  if (seed === plan.draw?.seed) {
    throw new InputError(`Seed ${seed} drew the plan's own outbreaks. Fresh ones need another.`);
  }
  const fresh = { ...draw, count, seed, size, cases };
  const setting = settingOf(region, { ...optionsOf(plan.terms), ...solve, draw: fresh });
  const named = [["chosen", plan.fleet] as const, ...Object.entries(against)]
    .map(([name, fleet]) => ({ name, counts: unitsOf(setting, fleet) }));

  const samples = new Map<string, Sample>();
  const fleets: TestedFleet[] = [];
  const distinct = new Set(named.map(({ counts }) => counts.join())).size;
  return await tracked("Fleet test", async () => {
    const step = countSteps(distinct * setting.scenarios.length, "outbreak");
    for (const { name, counts } of named) {
      const sample = samples.get(counts.join()) ?? await sampleOf(setting, counts, step);
      samples.set(counts.join(), sample);
      const { status, gap, units, fleet } = sample;
      const [chosen] = samples.values();
      const difference = fleets.length ? { difference: differenceOf(sample, chosen) } : {};
      fleets.push({ name, fleet, units, status, gap, ...figuresOf(sample), ...difference });
    }
    return { draw: setting.draw!, assumptions: setting.assumptions, fleets };
  });
}
