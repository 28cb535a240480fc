/** The solves behind the audit of one case. Each runs once, however many checks ask for it. */
import { sum } from "d3-array";
import {
  type Case,
  compromisePlan,
  estimateWaste,
  InfeasibleError,
  type Plan,
  relocate,
  type Relocation,
  type Site,
  solvePlan,
  withSettings,
} from "../../lib/mod.ts";
import { otherCompromise, scenarios, withoutUnits } from "../study.ts";
import { balanced, safest } from "./experiments.ts";

function once<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    const text = JSON.stringify(key);
    if (!known.has(text)) known.set(text, compute(key));
    return known.get(text)!;
  };
}

/** Plans are asked for by the paper's situation: t = 1, 2 or 3. */
export class Runs {
  constructor(readonly study: Case) {}

  cheapest = once((t: number) => solvePlan(this.study, scenarios[t - 1]));
  safest = once((t: number) => safest(this.study, scenarios[t - 1]));
  compromise = once((t: number) => balanced(this.study, scenarios[t - 1]));
  otherCompromise = once((t: number) =>
    compromisePlan(this.study, scenarios[t - 1], otherCompromise)
  );

  /** Stage two as in the paper: from the case's own units to the compromises at t = 2 and 3. */
  steps = once(async (policy: "move" | "buy"): Promise<Relocation[]> => {
    const plans = await Promise.all([2, 3].map(this.compromise));
    return relocate(this.study, plans, { allowMoves: policy === "move" });
  });

  with: (settings: Record<string, unknown>) => Runs = once((settings) =>
    new Runs(withSettings(this.study, settings))
  );

  without: (what: "units" | "storage") => Runs = once((what) => {
    if (what === "units") return new Runs(withoutUnits(this.study));
    const sites = this.study.sites.map((site) => ({ ...site, storageKg: 0 }));
    return new Runs({ ...this.study, sites });
  });

  compromises(): Promise<Plan[]> {
    return Promise.all([1, 2, 3].map(this.compromise));
  }

  /** The step of stage two that leads to situation `t`, as a list: empty if none is needed. */
  async stepTo(t: number, policy: "move" | "buy" = "move"): Promise<Relocation[]> {
    return (await this.steps(policy)).filter(({ to }) => to === scenarios[t - 1]);
  }

  wasteKg(t: number): number {
    return sum(estimateWaste(this.study, scenarios[t - 1]), ({ kg }) => kg);
  }

  sites(kind: Site["kind"]): Site[] {
    return this.study.sites.filter((site) => site.kind === kind);
  }

  /** The plan's open plants of one kind. */
  open(plan: Plan, kind: Site["kind"]): Plan["sites"] {
    return plan.sites.filter((site, i) => site.plant_open && this.study.sites[i].kind === kind);
  }
}

export const unitsOf = (plan: Plan): number => sum(plan.sites, ({ units }) => units);

/** The result, or nothing where it needs a plan that does not exist. */
export async function ifFeasible<T>(result: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await result();
  } catch (error) {
    if (!(error instanceof InfeasibleError)) throw error;
  }
}
