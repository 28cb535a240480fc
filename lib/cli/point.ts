/** `--point`: which plan of a scenario's frontier a command takes. */
import { type Command, InvalidArgumentError } from "commander";
import type { Case } from "../case/types.ts";
import { InputError } from "../core/errors.ts";
import { compromisePlan, kneePlan, paretoFront, solvePlan } from "../model/network/solve.ts";
import type { Plan } from "../model/network/types.ts";
import type { SolveOptions } from "../solver/options.ts";
import { wholeOption } from "./options.ts";

const NAMED = ["cheapest", "safest", "knee", "compromise"];

export interface PointFlags {
  point: string;
  points: number;
}

export function withPoints(command: Command): Command {
  return command.option("--points <count>", "grid points, both ends included", wholeOption(2), 21);
}

export function withPoint(command: Command, byDefault: string): Command {
  const parse = (text: string): string => {
    if (NAMED.includes(text) || /^[1-9]\d*$/.test(text)) return text;
    throw new InvalidArgumentError(`Expected ${NAMED.join(", ")}, or a point's number from 1.`);
  };
  return withPoints(command.option(
    "--point <which>",
    "cheapest, safest, knee, compromise (step 11 of 20, as in the paper), or a number as in `pareto`",
    parse,
    byDefault,
  ));
}

export async function planAtPoint(
  region: Case,
  scenario: string,
  { point, points }: PointFlags,
  options: SolveOptions,
): Promise<Plan> {
  if (point === "compromise") return compromisePlan(region, scenario, options);
  if (point === "cheapest") return solvePlan(region, scenario, options);
  if (point === "safest") return solvePlan(region, scenario, { ...options, minimize: "risk" });
  const front = await paretoFront(region, scenario, { ...options, points });
  const plan = point === "knee" ? kneePlan(front) : front.points[Number(point) - 1];
  if (plan) return plan;
  throw new InputError(
    `--point ${point}: the frontier of ${scenario} has the points 1 to ${front.points.length}`,
  );
}
