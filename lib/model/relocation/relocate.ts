/** Stage two: moving and buying mobile units as one scenario follows another (Eqs. 3, 10, 11). */
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { expectOneOf } from "../../core/options.ts";
import { sum, times, valueOf, type Variable } from "../../solver/linear.ts";
import { Milp } from "../../solver/milp.ts";
import { minimize } from "../../solver/minimize.ts";
import { expectOptions, type SolveOptions } from "../../solver/options.ts";
import { countSteps, tracked } from "../../solver/pool/calls.ts";
import { addMoves, addPurchases } from "../blocks/moves.ts";
import { expectNoFaults } from "../check/faults.ts";
import { maxUnitsAt, mobileSites } from "../facilities.ts";
import type { Plan } from "../network/types.ts";
import { madeFor, snapshot } from "../origin.ts";
import { placeFinder } from "../place_finder.ts";
import { checkRelocation } from "./check.ts";
import type { Relocation } from "./types.ts";

/** `gap` is 0 by default. It and the time limit hold for each step. */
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
  region = snapshot(region);
  expectOptions("relocate", options, ["allowMoves"]);
  expectOneOf("allowMoves", options.allowMoves ?? true, [true, false]);
  let units = mobileSites(region).map((site) => site.units);
  const steps: Relocation[] = [];
  return await tracked("Relocation", async () => {
    const reached = countSteps(plans.length, "plan");
    for (const [i, plan] of plans.entries()) {
      const needed = unitsNeeded(region, plan, units);
      if (i === 0 && needed.every((count, j) => count <= units[j])) {
        reached();
        continue;
      }
      const step: Relocation = {
        from: plans[i - 1]?.scenario ?? "start",
        to: plan.scenario,
        ...await cheapestStep(region, units, needed, options),
      };
      expectNoFaults(`The relocation to ${step.to}`, checkRelocation(region, step));
      steps.push(madeFor(region, step));
      reached();
      units = step.sites.map(({ after }) => after);
    }
    return steps;
  });
}

/** A closed site takes no units, so it can count only on those that it has `before`. */
function unitsNeeded(region: Case, { scenario, sites }: UnitNeeds, before: number[]): number[] {
  const [mobile, siteOf] = [mobileSites(region), placeFinder(region, region.sites, "plan")];
  for (const { id, units } of sites.filter(({ units }) => units !== 0)) {
    const site = siteOf(id);
    const isClosed = site.status === "closed";
    const most = isClosed ? before[mobile.indexOf(site)] ?? 0 : maxUnitsAt(region, site);
    if (Number.isInteger(units) && units >= 0 && units <= most) continue;
    throw new InputError(
      `The plan for ${scenario} needs ${units} units at ${id}, which ` +
        (isClosed ? `is closed, and has ${most}.` : `has room for ${most}.`),
    );
  }
  return mobile.map(({ id }) => sites.find((site) => site.id === id)?.units ?? 0);
}

async function cheapestStep(
  region: Case,
  before: number[],
  needed: number[],
  { allowMoves = true, gap = 0, ...options }: RelocationOptions,
): Promise<Omit<Relocation, "from" | "to">> {
  const [mobile, milp] = [mobileSites(region), new Milp()];
  const purchases = addPurchases(region, (name) => milp.integer(name));
  const moves = addMoves(region, (name) => milp.integer(name, allowMoves ? {} : { upper: 0 }));
  // Buying every lack is always possible, so even the shortest time limit has an answer.
  const start: [Variable, number][] = [];
  const after = mobile.map((site, j) => {
    const { id } = site;
    // Eq. 10: units are conserved. A site sends only those that it had, and holds what it needs.
    const count = milp.integer(`units[${id}]`, {
      lower: needed[j],
      upper: maxUnitsAt(region, site),
    });
    const gained = sum(before[j], moves.arriving(id), purchases.at(id) ?? 0);
    milp.equal(`conserved[${id}]`, sum(count, moves.leaving(id)), gained);
    milp.atMost(`sent[${id}]`, moves.leaving(id), before[j]);
    start.push([count, Math.max(before[j], needed[j])]);
    if (needed[j] > before[j]) start.push([purchases.at(id)!, needed[j] - before[j]]);
    return count;
  });
  // Among equal costs, the fewest units are disturbed.
  const tieBreak = sum(times(2, purchases.units), moves.units);
  const solution = await minimize(milp, sum(purchases.cost, moves.cost), {
    ...options,
    gap,
    tieBreak,
    start: start.filter(([, count]) => count),
  });
  return {
    status: solution.status,
    gap: solution.gap,
    moves: moves.read(solution),
    purchases: purchases.read(solution),
    sites: mobile.map(({ id }, j) => ({
      id,
      before: before[j],
      needed: needed[j],
      after: valueOf(solution, after[j]),
    })),
    cost: solution.objectives[0],
  };
}
