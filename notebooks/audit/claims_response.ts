/** The claims of the paper's Section 3 about stage two, and of its sensitivity analysis. */
import { sum } from "d3-array";
import { type Case, estimateWaste, type Plan, sweep } from "../../lib/mod.ts";
import { amount, counted, listed } from "../words.ts";
import { change, type Claim, signed } from "./claim.ts";
import {
  NOISE,
  rankCorrelation,
  safest,
  singleOutbreaks,
  stageTwoCost,
  unitsBought,
  unitTypes,
  upsAndDowns,
} from "./experiments.ts";
import { paper, quoted } from "./published.ts";
import type { Runs } from "./runs.ts";

const buyingOverMoving: Omit<Claim, "says" | "test" | "holds"> = {
  published: [
    sum(paper.table9, (row) => row.without_moves),
    sum(paper.table9, (row) => row.with_moves),
  ].map((thousands) => thousands * 1e3),
  measure: async (runs) =>
    (await Promise.all([runs.steps("buy"), runs.steps("move")])).map(stageTwoCost),
  show: ([buying, moving]) => moving > 0 ? `${amount(buying / moving, 2)} times` : "no moves",
};

const worst = quoted("worst_district") - 1;
const worstName = paper.table4[worst].name;

/** 1 for the largest value. */
const placeOf = (index: number, values: number[]): number =>
  1 + values.filter((value) => value > values[index]).length;

const outbreakWasteKg = (study: Case): number[] =>
  singleOutbreaks(study).map((scenario) => sum(estimateWaste(study, scenario), ({ kg }) => kg));

const [small, large] = [paper.table10[0], paper.table10.at(-1)!];
const sizes = `${amount(small.unit_capacity_kg)} to ${amount(large.unit_capacity_kg)} kg a day`;

/** The changes in z₁, z₂ and z₃ from the smallest unit to the largest. */
const largerUnits: Pick<Claim, "published" | "measure"> = {
  published: [
    change(large.z1, small.z1),
    change(large.z2, small.z2),
    change(large.z3_t1_t2 + large.z3_t2_t3, small.z3_t1_t2 + small.z3_t2_t3),
  ],
  async measure(runs) {
    const [from, to] = await Promise.all([unitTypes[0], unitTypes.at(-1)!].map(async (type) => {
      const steps = await runs.with(type).steps("move");
      const { cost, risk } = await runs.with(type).compromise(2);
      return [cost, risk, stageTwoCost(steps)];
    }));
    return to.map((value, i) => value === from[i] ? 0 : change(value, from[i]));
  },
};

/** Longest first. The paper's text does not say which limits its figures show. */
const LIMITS_HOURS = [72, 60, 48, 36, 24];

const asLimitShortens = (runs: Runs): Promise<Plan[]> =>
  Promise.all(LIMITS_HOURS.map((hours) => runs.with({ time_limit_hours: hours }).compromise(2)));

const risesAndFalls = ([ups, downs]: number[]): string =>
  `${counted(ups, "rise")}, ${counted(downs, "fall")}`;

export const responseClaims: Claim[] = [{
  says: "The western outbreak needs no new units",
  test: "Stage two buys none to reach the compromise at t = 2.",
  published: [sum(paper.table8, (row) => row.units_t2 - row.units_t1)],
  measure: async (runs) => [unitsBought(await runs.stepTo(2))],
  holds: ([bought]) => bought === 0,
  show: ([bought]) => `${bought} bought`,
}, {
  ...buyingOverMoving,
  says: "Moving units beats buying them",
  main: true,
  test: "Stage two, over both periods, costs more if no unit may move.",
  holds: ([buying, moving]) => buying > moving * (1 + NOISE),
}, {
  ...buyingOverMoving,
  says: "Buying alone costs over three times as much",
  main: true,
  test: "The same ratio is above three.",
  holds: ([buying, moving]) => buying > 3 * moving,
}, {
  says: "Population matters more to waste than density",
  test: "The waste of an outbreak in one district has the higher rank correlation with population.",
  measure: ({ study }) =>
    (["population", "densityPerKm2"] as const).map((field) =>
      rankCorrelation(study.sources.map((source) => source[field]!), outbreakWasteKg(study))
    ),
  holds: ([population, density]) => Math.abs(population) > Math.abs(density),
  show: (values) => values.map((value) => amount(value, 2)).join(" against "),
}, {
  says: `An outbreak in ${worstName} makes the most waste`,
  test: "It ranks first among outbreaks in one district.",
  measure: ({ study }) => [placeOf(worst, outbreakWasteKg(study))],
  holds: ([place]) => place === 1,
  show: ([place]) => `rank ${place}`,
}, {
  says: `An outbreak in ${worstName} brings the most risk`,
  main: true,
  test: "It ranks first by the least risk that any plan can reach.",
  async measure({ study }) {
    const frame = await sweep(study, { scenario: singleOutbreaks(study) }, { plan: safest });
    // An outbreak that no plan can handle is worse than any that one can.
    const risks = frame.getColumn("risk").toArray() as (number | null)[];
    return [placeOf(worst, risks.map((risk) => risk ?? Infinity))];
  },
  holds: ([place]) => place === 1,
  show: ([place]) => `rank ${place}`,
}, {
  ...largerUnits,
  says: "Larger units raise the cost of stage one",
  test: `From ${sizes}, at the paper's prices, the cost of the compromise at t = 2 rises.`,
  holds: ([cost]) => cost > NOISE,
  show: ([cost]) => signed(cost),
}, {
  ...largerUnits,
  says: "Larger units lower risk",
  test: "Over the same change, its risk falls.",
  holds: ([, risk]) => risk < -NOISE,
  show: ([, risk]) => signed(risk),
}, {
  ...largerUnits,
  says: "Larger, dearer units lower the cost of stage two",
  test: "Over the same change, the cost of stage two over both periods falls.",
  holds: ([, , stageTwo]) => stageTwo < -NOISE,
  show: ([, , stageTwo]) => signed(stageTwo),
}, {
  ...largerUnits,
  says: "Unit size matters more in stage two",
  test: "Its cost changes by a larger share than stage one's cost or risk.",
  holds: ([cost, risk, stageTwo]) => Math.abs(stageTwo) > Math.max(Math.abs(cost), Math.abs(risk)),
  show: ([cost, risk, stageTwo]) =>
    `${signed(stageTwo)} against ${signed(Math.abs(cost) > Math.abs(risk) ? cost : risk)}`,
}, {
  says: "A shorter time limit lowers cost",
  test: `The cost of the compromise at t = 2 falls at each step through ${
    listed(LIMITS_HOURS.map(String))
  } hours.`,
  measure: async (runs) => upsAndDowns((await asLimitShortens(runs)).map(({ cost }) => cost)),
  holds: ([, downs]) => downs === LIMITS_HOURS.length - 1,
  show: risesAndFalls,
}, {
  says: "A shorter time limit saves on storage",
  test: "Storage costs less at the shortest of these limits than at the longest.",
  async measure(runs) {
    const plans = await asLimitShortens(runs);
    const [longest, shortest] = [plans[0], plans.at(-1)!]
      .map(({ cost_breakdown: parts }) => parts.storage + parts.storage_opening);
    return [change(shortest, longest)];
  },
  holds: ([storage]) => storage < -NOISE,
  show: ([storage]) => signed(storage),
}, {
  says: "Risk fluctuates with the time limit",
  test: "Over the same steps, risk both rises and falls.",
  measure: async (runs) => upsAndDowns((await asLimitShortens(runs)).map(({ risk }) => risk)),
  holds: ([ups, downs]) => ups > 0 && downs > 0,
  show: risesAndFalls,
}];
