/**
 * The cells of a sensitivity run, in Saltelli's design. A sample is two draws of all inputs, A and
 * B, and then for each input A with that one taken from B.
 */
import { ruleOf } from "../../case/settings/settings.ts";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { amount, significant } from "../../core/format.ts";
import { expectWhole, isRecord, unexpected } from "../../core/options.ts";
import { generator } from "../../core/seeded.ts";
import type { ScenarioChoice } from "../../model/waste.ts";
import {
  type Cells,
  type Level,
  levelsOf,
  settingLevel,
  setUp,
  type Value,
  type Variants,
} from "../sweep_cells.ts";
import { MOST_DIMENSIONS, sobolPoints } from "./sobol_points.ts";

type Ends = readonly [low: number, high: number];

/**
 * How each parameter varies: evenly over `[low, high]`, or evenly in its logarithm, or among
 * choices that are equally likely. A lone value is held.
 */
export type Ranges = Record<
  string,
  | Ends
  | { log: Ends }
  | { oneOf: readonly Value[] }
  | readonly ScenarioChoice[]
  | Variants
  | Value
  | ScenarioChoice
>;

export interface Sampling {
  parameters: Ranges;
  samples: number;
  seed: number;
}

export interface Input {
  parameter: string;
  /** In words. */
  range: string;
  /** Both ends, or every choice. An input with one is held. */
  extremes: Level[];
  /** The level at `share` of the way through, from 0 to below 1. */
  at(share: number): Level;
}

const MOST_SOLVES = 10_000_000;

function between(parameter: string, ends: unknown, isLog: boolean): Input {
  const [low, high] = Array.isArray(ends) && ends.length === 2 ? ends : [];
  if (!(Number.isFinite(low) && Number.isFinite(high) && low < high)) {
    const expected = "a range from low to high (or for some numbers alone, { oneOf: [...] })";
    throw unexpected(parameter, expected, ends);
  }
  const rule = ruleOf(parameter);
  const isWhole = !!rule?.accepts(1) && !rule.accepts(0.5);
  if (isLog && (low <= 0 || isWhole)) {
    throw new InputError(
      `${parameter}: a log range needs ends above 0, and takes no whole numbers.`,
    );
  }
  const value = (share: number): number =>
    isLog
      ? low * (high / low) ** share
      : isWhole
      ? low + Math.floor(share * (high - low + 1))
      : low + share * (high - low);
  const how = isLog ? ", on a log scale" : isWhole ? ", in whole numbers" : "";
  return {
    parameter,
    range: `${significant(low, 10)} to ${significant(high, 10)}${how}`,
    extremes: [low, high].map((end) => settingLevel(parameter, end)),
    at: (share) => settingLevel(parameter, value(share)),
  };
}

function inputOf(parameter: string, given: unknown): Input {
  const form = isRecord(given) ? Object.keys(given).join() : "";
  const { log, oneOf } = Object(given);
  if (form === "log" && Array.isArray(log)) return between(parameter, log, true);
  if (Array.isArray(given) && given.some((value) => typeof value === "number")) {
    return between(parameter, given, false);
  }
  const isNamed = isRecord(given) && Object.values(given).every((one) => typeof one === "function");
  if (isRecord(given) && !isNamed && form !== "oneOf" && parameter !== "scenario") {
    throw unexpected(parameter, "[low, high], { log: [low, high] } or { oneOf: [...] }", given);
  }
  const levels = levelsOf(parameter, form === "oneOf" && !isNamed ? oneOf : given);
  return {
    parameter,
    range: levels.map(({ label }) => label).join(" or "),
    extremes: levels,
    at: (share) => levels[Math.floor(share * levels.length)],
  };
}

export const isVaried = ({ extremes }: Input): boolean => extremes.length > 1;

export function inputsOf(parameters: Ranges): Input[] {
  const inputs = Object.entries(isRecord(parameters) ? parameters : {})
    .map((entry) => inputOf(...entry));
  const count = inputs.filter(isVaried).length;
  if (count > 0 && 2 * count <= MOST_DIMENSIONS) return inputs;
  throw new InputError(
    `sensitivity: expected 1 to ${MOST_DIMENSIONS / 2} parameters that vary, as time_limit_hours ` +
      `might from 24 to 72, but found ${count}.`,
  );
}

/** Throws unless the case takes each end of each range, and each choice. */
export function expectWithin(region: Case, inputs: Input[]): void {
  const start = inputs.map(({ extremes }) => extremes[0]);
  inputs.forEach(({ extremes }, i) => extremes.forEach((one) => setUp(region, start.with(i, one))));
}

export function sampledCells({ parameters, samples, seed }: Sampling): Cells {
  const inputs = inputsOf(parameters);
  const varied = inputs.filter(isVaried);
  const each = varied.length + 2;
  const count = expectWhole("samples", samples, 2) * each;
  if (count > MOST_SOLVES) {
    throw new InputError(
      `samples: ${amount(samples)} take ${amount(count)} solves, and the most is ${
        amount(MOST_SOLVES)
      }.`,
    );
  }
  const coordinate = sobolPoints(
    2 * varied.length,
    generator(expectWhole("seed", seed, 0, 2 ** 32 - 1)),
  );
  const at = (index: number): Level[] => {
    const [sample, turn] = [Math.floor(index / each), index % each];
    return inputs.map((input) => {
      const i = varied.indexOf(input);
      const isFromB = turn === 1 || turn === i + 2;
      return input.at(i < 0 ? 0 : coordinate(sample, isFromB ? varied.length + i : i));
    });
  };
  return { count, at };
}
