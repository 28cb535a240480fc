/** The paper's two stages, dated so that a schedule can carry them out. */
import { type Case, type FleetActions, type Plan, relocate, type Scenario } from "../../lib/mod.ts";

/** A run of days with the same outbreak. */
export interface Phase extends Scenario {
  firstDay: number;
  dayCount: number;
}

/** The timeline's phases, each named after the case's scenario that it repeats, if there is one. */
export function phasesOf(region: Case): Phase[] {
  const key = ({ outbreaks }: Pick<Scenario, "outbreaks">): string =>
    outbreaks.filter(({ cases }) => cases !== 0)
      .map(({ source, cases, wasteKg }) => `${source} ${cases} ${wasteKg}`).sort().join();
  const phases: Phase[] = [];
  for (const { day, outbreaks } of region.timeline) {
    const today = key({ outbreaks });
    if (phases.length === 0 || key(phases.at(-1)!) !== today) {
      const name = region.scenarios.find((scenario) => key(scenario) === today)?.name;
      phases.push({ name: name ?? `from day ${day}`, outbreaks, firstDay: day, dayCount: 0 });
    }
    phases.at(-1)!.dayCount++;
  }
  return phases;
}

/**
 * Stage two for one plan a phase. Each unit sets out in time to work on its phase's first day, or
 * on the timeline's first day if that is too late already.
 */
export async function stageTwo(
  region: Case,
  phases: Phase[],
  plans: Plan[],
): Promise<FleetActions> {
  const steps = await relocate(region, plans);
  // There is a step into the first phase only if the units at the start do not cover it.
  const entered = phases.slice(phases.length - steps.length);
  const startOf = (i: number, delayDays: number): number =>
    Math.max(phases[0].firstDay, entered[i].firstDay - delayDays);
  const { setupDays, leadDays } = region.mobile;
  return {
    moves: steps.flatMap(({ moves }, i) =>
      moves.map((move) => ({ ...move, day: startOf(i, setupDays) }))
    ),
    purchases: steps.flatMap(({ purchases }, i) =>
      purchases.map((order) => ({ ...order, day: startOf(i, leadDays) }))
    ),
  };
}
