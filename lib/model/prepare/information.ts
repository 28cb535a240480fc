/** What planning for all scenarios gains over planning for their mean, and what foresight would. */
import { inTurns } from "../../core/in_turns.ts";
import { sum, times } from "../../solver/linear.ts";
import { modelsAtOnce } from "../size.ts";
import { estimateWaste } from "../waste.ts";
import { meanOf, mixOf } from "./cvar.ts";
import { assemble, evaluate, unitsOf } from "./evaluate.ts";
import { solvePart } from "./model.ts";
import { addParking } from "./parking.ts";
import { addResponse } from "./response.ts";
import type { Weighted } from "./scenarios.ts";
import type { Setting } from "./setting.ts";
import type { InformationValues, Interval, Preparation } from "./types.ts";

type Outcome = Pick<Preparation, "fleet" | "objective" | "bound">;

/** What the comparison needs beside the stochastic plan. It can be solved at the same time. */
export interface Yardsticks {
  foreseen: Outcome[];
  meanValue: Preparation;
}

/** The best plan for one scenario that is known in advance. */
async function foresee(setting: Setting, scenario: Weighted, size?: number): Promise<Outcome> {
  const alone = { ...setting, scenarios: [{ ...scenario, probability: 1 }] };
  const { result, bound, timedOut } = await solvePart(alone, (model) => {
    const first = addParking(model, alone, size);
    const second = addResponse(model, alone, alone.scenarios[0], first);
    return {
      cost: sum(first.cost, times(alone.outbreaks, second.cost)),
      read(solution) {
        const [parking, response] = [first.read(solution), second.read(solution)];
        return { parking, response, cost: parking.cost + alone.outbreaks * response.cost };
      },
    };
  });
  return assemble(alone, result.parking, [result.response], bound, timedOut);
}

function meanScenario({ region, scenarios }: Setting): Weighted {
  const wastes = scenarios.map((scenario) => estimateWaste(region, scenario));
  const outbreaks = region.sources.map(({ id }, i) => (
    { source: id, wasteKg: meanOf(scenarios, wastes.map((waste) => waste[i].kg)) }
  ));
  return { name: "mean", probability: 1, outbreaks };
}

/** `step` is called twice for each scenario, and once for their mean. */
export async function solveYardsticks(
  setting: Setting,
  size?: number,
  step?: () => void,
): Promise<Yardsticks> {
  const [mean, ...foreseen] = await inTurns(
    [meanScenario(setting), ...setting.scenarios],
    modelsAtOnce(setting.region, setting.spells.length),
    (scenario) => foresee(setting, scenario, size).then((outcome) => (step?.(), outcome)),
  );
  return { foreseen, meanValue: await evaluate(setting, unitsOf(setting, mean.fleet), step) };
}

/** The difference of two figures, of which the exact `more` is known to be no less than `less`. */
function difference(more: Interval, less: Interval): Interval {
  const low = Math.max(0, more.low - less.high);
  return { value: more.value - less.value, low, high: more.high - less.low };
}

/**
 * Each of the three problems may use the plan of the next, and does so where that is the better
 * one. So the values are in order by construction, however wide the gaps.
 */
export function withInformation(
  setting: Setting,
  found: Preparation,
  { foreseen, meanValue }: Yardsticks,
): Preparation {
  const { parking, responses } = meanValue.objective < found.objective ? meanValue : found;
  const foreseenBound = mixOf(setting, foreseen.map(({ bound }) => bound));
  const bound = Math.max(found.bound, foreseenBound);
  const plan = assemble(setting, parking, responses, bound, found.status === "time_limit");
  const costs = foreseen.map(({ objective }, s) =>
    Math.min(objective, parking.cost + setting.outbreaks * responses[s].cost)
  );
  const proven = (value: number, bound: number): Interval => (
    { value, low: Math.min(value, bound), high: value }
  );
  const perfect = proven(Math.min(plan.objective, mixOf(setting, costs)), foreseenBound);
  const stochastic = proven(plan.objective, plan.bound);
  const mean = proven(meanValue.objective, Math.max(meanValue.bound, plan.bound));
  const information: InformationValues = {
    perfect_information: perfect,
    stochastic,
    mean_value: mean,
    mean_value_fleet: meanValue.fleet,
    vss: difference(mean, stochastic),
    evpi: difference(stochastic, perfect),
  };
  return Object.assign(plan, { information });
}
