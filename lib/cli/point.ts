/** `--point`: which plan of a scenario's frontier a command takes. */
import { type Command, InvalidArgumentError } from "commander";
import type { Case } from "../case/types.ts";
import { InputError } from "../core/errors.ts";
import { BUILT_IN } from "../model/measures.ts";
import { kneePlan } from "../model/network/plan.ts";
import {
  compromisePlan,
  paretoFront,
  type PlanOptions,
  solvePlan,
} from "../model/network/solve.ts";
import type { Plan } from "../model/network/types.ts";
import { type MeasureFlags, withLimits, withObjectives } from "./measures.ts";
import { wholeOption } from "./options.ts";

/** The measure that each of `cheapest`, `safest` and so on has least of. */
export const ENDS = new Map(
  Object.entries(BUILT_IN).map(([name, { best }]) => [best.toLowerCase(), name]),
);

const NAMED = [...ENDS.keys(), "knee", "compromise"];

export interface PointFlags extends MeasureFlags {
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
  return withPoints(
    withObjectives(withLimits(command)).option(
      "--point <which>",
      `${NAMED.join(", ")} (step 11 of 20, as in the paper), or a number as in \`pareto\``,
      parse,
      byDefault,
    ),
  );
}

/** Refuses objectives that would be ignored. */
export function expectNoFrontier({ point, objectives }: PointFlags): void {
  if (!objectives) return;
  throw new InputError(
    `--objectives sets a frontier, and the ${point} plan is not taken from one.`,
  );
}

export async function planAtPoint(
  region: Case,
  scenario: string,
  flags: PointFlags,
  options: PlanOptions,
): Promise<Plan> {
  const { point, points, objectives } = flags;
  if (ENDS.has(point)) {
    expectNoFrontier(flags);
    return solvePlan(region, scenario, { ...options, minimize: ENDS.get(point) });
  }
  if (point === "compromise") return compromisePlan(region, scenario, { ...options, objectives });
  const front = await paretoFront(region, scenario, { ...options, objectives, points });
  const plan = point === "knee" ? kneePlan(front) : front.points[Number(point) - 1];
  if (plan) return plan;
  throw new InputError(
    `--point ${point}: the frontier of ${scenario} has the points 1 to ${front.points.length}`,
  );
}
