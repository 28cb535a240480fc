/** The claims of the paper's Section 3 about waste and the plans of stage one. */
import { sum } from "d3-array";
import { geoDistance } from "d3-geo";
import { compareFrontiers, paretoFront, type Plan } from "../../lib/mod.ts";
import { compromise, grid, otherCompromise, scenarios } from "../study.ts";
import { amount, percent } from "../words.ts";
import { change, type Claim, costAndRisk, outOf, signed, withinTwofold } from "./claim.ts";
import { NOISE } from "./experiments.ts";
import { numbersIn, paper, publishedWaste, quoted } from "./published.ts";
import { type Runs, unitsOf } from "./runs.ts";

const [calm, west, northeast] = paper.table6;
const [noMobile] = paper.table7;
const wasteKg = (t: number): number => sum(publishedWaste(t));
const units = (t: number): number[] => numbersIn(paper.table5[t - 1].mobile_units);
const centres = (t: number): number[] => numbersIn(paper.table5[t - 1].mobile_centres);
const printed = (kind: string) => paper.table3.filter((site) => site.kind === kind);

function riseOfLeast(objective: "cost" | "risk", says: string, published: number): Claim {
  return {
    says,
    test:
      `The rise in least ${objective} from t = 1 to 2 is within a factor of two of the paper's.`,
    published: [published],
    async measure(runs) {
      const plan = objective === "cost" ? runs.cheapest : runs.safest;
      const [after, before] = await Promise.all([plan(2), plan(1)]);
      return [change(after[objective], before[objective])];
    },
    holds: ([rise]) => withinTwofold(rise, published),
    show: ([rise]) => signed(rise),
  };
}

function bargain(step: "compromise" | "otherCompromise", says: string, test: string): Claim {
  const published = [change(west.z1, west.z1_min), change(west.z2, west.z2_max)];
  return {
    says,
    test,
    published,
    async measure(runs) {
      const [plan, cheapest] = await Promise.all([runs[step](2), runs.cheapest(2)]);
      return [change(plan.cost, cheapest.cost), change(plan.risk, cheapest.risk)];
    },
    holds: ([cost, risk]) => cost <= 2 * published[0] && risk <= published[1] / 2,
    show: costAndRisk,
  };
}

const plantsOpen = (plan: Plan): number => plan.sites.filter((site) => site.plant_open).length;
const fixedKg = (runs: Runs): number => sum(runs.sites("fixed"), (site) => site.capacityKg);

export const networkClaims: Claim[] = [
  {
    says: "The ε-constraint method spreads points more evenly",
    test: "At t = 1 its largest step, on axes scaled to their range, is below the weighted sum's.",
    async measure({ study }) {
      const [epsilon, weighted] = await Promise.all(
        (["epsilon", "weighted"] as const).map((method) =>
          paretoFront(study, scenarios[0], { ...grid, method })
        ),
      );
      return compareFrontiers({ epsilon, weighted }).getColumn("largest_step").toArray().map(
        Number,
      );
    },
    holds: ([epsilon, weighted]) => epsilon < weighted,
    show: (gaps) => gaps.map((gap) => amount(gap, 2)).join(" against "),
  },
  {
    says: "Without an outbreak, fixed capacity is enough",
    test: "Fixed capacity is at least the waste at t = 1.",
    published: [sum(printed("fixed"), (site) => site.capacity_kg) / wasteKg(1)],
    measure: (runs) => [fixedKg(runs) / runs.wasteKg(1)],
    holds: ([ratio]) => ratio >= 1,
    show: ([ratio]) => `${amount(ratio, 2)} times`,
  },
  {
    says: "Without an outbreak, no mobile centre is used",
    test: "The compromise at t = 1 opens none.",
    published: [centres(1).length],
    measure: async (runs) => [runs.open(await runs.compromise(1), "mobile").length],
    holds: ([open]) => open === 0,
    show: ([open]) => `${open} open`,
  },
  {
    says: "The western outbreak more than doubles the waste",
    test: "The rise from t = 1 to 2 is the paper's, to the digits printed.",
    published: [quoted("west_rise_percent") / 100],
    measure: (runs) => [change(runs.wasteKg(2), runs.wasteKg(1))],
    holds: ([rise]) => Math.abs(100 * rise - quoted("west_rise_percent")) <= 0.005,
    show: ([rise]) => `${amount(100 * rise, 2)}%`,
  },
  {
    says: "The north-eastern outbreak about doubles the waste",
    test: "The waste at t = 3 is 1.8 to 2.2 times that at t = 1.",
    published: [wasteKg(3) / wasteKg(1)],
    measure: (runs) => [runs.wasteKg(3) / runs.wasteKg(1)],
    holds: ([ratio]) => ratio >= 1.8 && ratio <= 2.2,
    show: ([ratio]) => `${amount(ratio, 2)} times`,
  },
  riseOfLeast(
    "cost",
    "The western outbreak doubles the least cost",
    change(west.z1_min, calm.z1_min),
  ),
  riseOfLeast(
    "risk",
    "The western outbreak raises the least risk sevenfold",
    change(west.z2_min, calm.z2_min),
  ),
  {
    says: "The cheapest plan opens every fixed centre",
    test: "It does so at t = 2.",
    published: [printed("fixed").length, printed("fixed").length],
    measure: async (
      runs,
    ) => [runs.open(await runs.cheapest(2), "fixed").length, runs.sites("fixed").length],
    holds: ([open, all]) => open === all,
    show: outOf,
  },
  {
    says: "The safest plan opens every mobile centre",
    test: "It does so at t = 2.",
    published: [quoted("safest_mobile_centres"), printed("mobile").length],
    measure: async (
      runs,
    ) => [runs.open(await runs.safest(2), "mobile").length, runs.sites("mobile").length],
    holds: ([open, all]) => open === all,
    show: outOf,
  },
  {
    says: "Safer plans scatter treatment",
    test: "At t = 2 the safest plan opens more plants than the cheapest.",
    measure: async (runs) =>
      (await Promise.all([runs.safest(2), runs.cheapest(2)])).map(plantsOpen),
    holds: ([safest, cheapest]) => safest > cheapest,
    show: (counts) => counts.join(" against "),
  },
  bargain(
    "compromise",
    `The compromise at step ${compromise.k} cuts risk at little cost`,
    "Against the cheapest plan at t = 2, cost rises by at most twice the paper's share, and risk falls by at least half of it.",
  ),
  bargain(
    "otherCompromise",
    `The compromise at step ${otherCompromise.k} cuts risk at little cost`,
    "The same test, nearer to the plan that the paper prints.",
  ),
  {
    says: "An open mobile centre takes all the units it can",
    test: "In the compromise at t = 2, some are open and all of those are full.",
    published: [units(2).filter((count) => count === quoted("max_units")).length, units(2).length],
    async measure(runs) {
      const open = runs.open(await runs.compromise(2), "mobile");
      return [open.filter((site) => site.units === runs.study.mobile.maxUnits).length, open.length];
    },
    holds: ([full, open]) => open > 0 && full === open,
    show: outOf,
  },
  {
    says: "Mobile centres follow the outbreak",
    test: "The compromise at t = 3 opens one that is shut at t = 2.",
    published: [centres(3).filter((centre) => !centres(2).includes(centre)).length],
    async measure(runs) {
      const [, before, after] = (await runs.compromises()).map((plan) => runs.open(plan, "mobile"));
      return [after.filter(({ id }) => !before.some((site) => site.id === id)).length];
    },
    holds: ([opened]) => opened > 0,
    show: ([opened]) => `${opened} newly open`,
  },
  {
    says: "The north-east needs fewer units than the west",
    test: "The compromise needs fewer at t = 3 than at t = 2.",
    published: [sum(units(3)), sum(units(2))],
    measure: async (runs) => (await Promise.all([3, 2].map(runs.compromise))).map(unitsOf),
    holds: ([northeast, west]) => northeast < west,
    show: (counts) => counts.join(" against "),
  },
  {
    says: "Mobile centres lower risk at almost no cost",
    main: true,
    test: "With them, the compromise at t = 3 has less risk, and costs at most 1% more.",
    published: [change(northeast.z1, noMobile.z1), change(northeast.z2, noMobile.z2)],
    async measure(runs) {
      const [plan, without] = await Promise.all(
        [runs, runs.without("units")].map((each) => each.compromise(3)),
      );
      return [change(plan.cost, without.cost), change(plan.risk, without.risk)];
    },
    holds: ([cost, risk]) => cost <= 0.01 && risk < -NOISE,
    show: costAndRisk,
  },
  {
    says: "Fixed centres treat most of the waste",
    test: "They treat over half of it in each of the three compromises. The least share is shown.",
    async measure(runs) {
      const shares = (await runs.compromises()).map((plan, i) =>
        sum(runs.open(plan, "fixed"), (site) => site.treated_kg) / runs.wasteKg(i + 1)
      );
      return [Math.min(...shares)];
    },
    holds: ([share]) => share > 0.5,
    show: ([share]) => percent(share),
  },
  {
    says: "Storage relieves risk",
    test: "The least risk at t = 2 is lower than if nothing could be stored.",
    async measure(runs) {
      const [plan, without] = await Promise.all([
        runs.safest(2),
        runs.without("storage").safest(2),
      ]);
      return [change(plan.risk, without.risk)];
    },
    holds: ([risk]) => risk < -NOISE,
    show: ([risk]) => `risk ${signed(risk)}`,
  },
  {
    says: "Central plants are busier than outlying ones",
    test:
      "Over the three compromises, the half of the plants nearest the centre of population uses more of its capacity than the rest.",
    async measure(runs) {
      const { sources, sites, mobile } = runs.study;
      const middle = (axis: "lon" | "lat"): number =>
        sum(sources, (each) => each[axis]! * each.population!) /
        sum(sources, (each) => each.population);
      const centre: [number, number] = [middle("lon"), middle("lat")];
      const plans = await runs.compromises();
      const plants = sites.flatMap((site, i) =>
        site.kind === "storage" ? [] : {
          distance: geoDistance(centre, [site.lon!, site.lat!]),
          capacityKg: site.capacityKg ?? mobile.unitCapacityKg * mobile.maxUnits,
          treatedKg: sum(plans, (plan) => plan.sites[i].treated_kg) / plans.length,
        }
      ).sort((a, b) => a.distance - b.distance);
      const half = Math.ceil(plants.length / 2);
      return [plants.slice(0, half), plants.slice(half)].map((some) =>
        sum(some, (plant) => plant.treatedKg) / sum(some, (plant) => plant.capacityKg)
      );
    },
    holds: ([central, outlying]) => central > outlying,
    show: (shares) => shares.map((share) => `${amount(100 * share)}%`).join(" against "),
  },
];
