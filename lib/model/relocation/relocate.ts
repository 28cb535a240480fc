/** Stage two: moving and buying mobile units as one scenario follows another (Eqs. 3, 10, 11). */
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { sum, times, valueOf } from "../../solver/linear.ts";
import { Milp } from "../../solver/milp.ts";
import { minimize } from "../../solver/minimize.ts";
import { expectOptions, type SolveOptions } from "../../solver/options.ts";
import { expectNoFaults } from "../check/faults.ts";
import type { Plan, Relocation } from "../network/types.ts";
import { roadsOf } from "../roads.ts";
import { checkRelocation } from "./check.ts";

export interface RelocationOptions extends SolveOptions {
  /** With `false`, units stay where they are, and every lack is met by buying. */
  allowMoves?: boolean;
}

/** The part of a plan that stage two reads. */
export type UnitNeeds = Pick<Plan, "scenario"> & { sites: { id: string; units: number }[] };

/**
 * The cheapest moves and purchases from each plan to the next, each step decided without knowing
 * the later ones. Units start where the case's `units` column puts them, and are never lost. If
 * they do not cover the first plan, an extra first step, from `start`, brings them there.
 */
export async function relocate(
  region: Case,
  plans: UnitNeeds[],
  options: RelocationOptions = {},
): Promise<Relocation[]> {
  expectOptions("relocate", options, ["allowMoves"]);
  const mobile = region.sites.filter(({ kind }) => kind === "mobile");
  let units = mobile.map((site) => site.units);
  const steps: Relocation[] = [];
  for (const [i, plan] of plans.entries()) {
    const needed = unitsNeeded(region, plan);
    if (i === 0 && needed.every((count, j) => count <= units[j])) continue;
    const step: Relocation = {
      from: plans[i - 1]?.scenario ?? "start",
      to: plan.scenario,
      ...await cheapestStep(region, units, needed, options),
    };
    expectNoFaults(`The relocation to ${step.to}`, checkRelocation(region, step));
    steps.push(step);
    units = step.sites.map(({ after }) => after);
  }
  return steps;
}

function unitsNeeded(region: Case, { scenario, sites }: UnitNeeds): number[] {
  const mobile = region.sites.filter(({ kind }) => kind === "mobile");
  for (const { id, units } of sites) {
    const most = mobile.some((site) => site.id === id) ? region.mobile.maxUnits : 0;
    if (Number.isInteger(units) && units >= 0 && units <= most) continue;
    throw new InputError(
      `The plan for ${scenario} needs ${units} units at ${id}, which has room for ${most}.`,
    );
  }
  return mobile.map(({ id }) => sites.find((site) => site.id === id)?.units ?? 0);
}

async function cheapestStep(
  region: Case,
  before: number[],
  needed: number[],
  { allowMoves = true, signal }: RelocationOptions,
): Promise<Omit<Relocation, "from" | "to">> {
  const { maxUnits, unitPrice, moveCostPerKm } = region.mobile;
  const mobile = region.sites.filter(({ kind }) => kind === "mobile");
  if (mobile.length === 0) return { moves: [], purchases: [], sites: [], cost: 0 };
  const roads = roadsOf(region);
  const milp = new Milp();
  const bought = mobile.map(({ id }) => milp.integer(`bought[${id}]`));
  // Eq. 11 as printed forces every move to zero, so moves are directed, and never negative.
  const moves = mobile.flatMap((from) =>
    mobile.flatMap((to) => {
      const road = allowMoves && from !== to && to.status !== "closed" && roads(from, to);
      if (!road) return [];
      return [{ from, to, km: road.km, units: milp.integer(`moved[${from.id},${to.id}]`) }];
    })
  );
  const after = mobile.map((site, j) => {
    const arriving = sum(moves.filter(({ to }) => to === site).map(({ units }) => units));
    const leaving = sum(moves.filter(({ from }) => from === site).map(({ units }) => units));
    // Eq. 10: units are conserved. A site sends only those that it had, and holds what it needs.
    const count = milp.integer(`units[${site.id}]`, { lower: needed[j], upper: maxUnits });
    milp.equal(`conserved[${site.id}]`, sum(count, leaving), sum(before[j], arriving, bought[j]));
    milp.atMost(`sent[${site.id}]`, leaving, before[j]);
    return count;
  });
  // Eq. 3, with moves priced by the km. Among equal costs, the fewest units are disturbed.
  const cost = sum(
    times(unitPrice, sum(bought)),
    moves.map(({ km, units }) => times(moveCostPerKm * km, units)),
  );
  const tieBreak = sum(times(2, sum(bought)), moves.map(({ units }) => units));
  const solution = await minimize(milp, cost, { tieBreak, gap: 0, signal });
  return {
    moves: moves.flatMap(({ from, to, km, units: variable }) => {
      const units = valueOf(solution, variable);
      return units
        ? [{ from: from.id, to: to.id, units, km, cost: units * km * moveCostPerKm }]
        : [];
    }),
    purchases: mobile.flatMap(({ id }, j) => {
      const units = valueOf(solution, bought[j]);
      return units ? [{ site: id, units, cost: units * unitPrice }] : [];
    }),
    sites: mobile.map(({ id }, j) => ({
      id,
      before: before[j],
      needed: needed[j],
      after: valueOf(solution, after[j]),
    })),
    cost: solution.objectives[0],
  };
}
