/** Observations on the paper that take a run of the model to check. */
import { max, sum } from "d3-array";
import type { Plan } from "../../lib/mod.ts";
import {
  amount,
  compared,
  counted,
  listed,
  millions,
  percent,
  significant,
  span,
} from "../words.ts";
import { beyondCapacityKg, type Check } from "./findings_printed.ts";
import { agrees, wasteCells } from "./inputs.ts";
import { type Paper, publishedWaste, quoted } from "./published.ts";
import { Runs, unitsOf } from "./runs.ts";

const SITUATIONS = [1, 2, 3];
const amounts = (values: number[]): string => listed(values.map((value) => amount(value)));

export function wasteRates(paper: Paper, runs: Runs): Check {
  const sources = runs.study.sources.map((source, i) => ({
    ...source,
    population: 1e4 * paper.table1[i].population_10k,
  }));
  const unrounded = runs.study.sources.filter((each, i) =>
    each.population !== sources[i].population
  );
  const printed = new Runs({ ...runs.study, sources }).with(Object.fromEntries(
    ["test_kg", "ppe_rate_outbreak", "test_rate_outbreak"].map((
      key,
    ) => [`waste.${key}`, quoted(key)]),
  ));
  const { testKg, ppeRateOutbreak, testRateOutbreak } = runs.study.waste;
  const worstKg = max(wasteCells(runs.study), ([published, ours]) => Math.abs(published - ours!))!;
  return {
    confirmed: !wasteCells(printed.study).every(agrees),
    found: `With ${significant(1000 * quoted("test_kg"), 4)} g a test and outbreak rates of ` +
      `${percent(quoted("ppe_rate_outbreak"))} and ${
        percent(quoted("test_rate_outbreak"))
      }, Eq. 15 totals ` +
      `${amounts(SITUATIONS.map((t) => printed.wasteKg(t)))} kg a day. Table 4 totals ` +
      `${amounts(SITUATIONS.map((t) => sum(publishedWaste(t, paper))))}. With our ${
        significant(1000 * testKg, 4)
      } g, ` +
      `${percent(ppeRateOutbreak)} and ${percent(testRateOutbreak)}, and our populations for ` +
      `${counted(unrounded.length, "district")}, no cell is off by more than ` +
      `${amount(Math.ceil(100 * worstKg) / 100, 2)} kg.`,
  };
}

export async function hourlyFlows(_paper: Paper, runs: Runs): Promise<Check> {
  // Pricing one hour's flow is the same as dividing each price per kg by 24.
  const { study } = runs;
  const hourly = runs.with({
    "transport.cost_per_kg_km": study.transport.costPerKgKm / 24,
    ...Object.fromEntries(
      (["storage", "fixed", "mobile"] as const).map((
        kind,
      ) => [`${kind}.cost_per_kg`, study[kind].costPerKg / 24]),
    ),
  });
  const plans = await Promise.all([hourly.cheapest(2), runs.cheapest(2)]);
  const [literal, daily] = plans.map(({ sites }) =>
    sites.flatMap((site) => [site.storage_open, site.plant_open])
  );
  const changed = literal.filter((open, i) => open !== daily[i]).length;
  return {
    confirmed: changed > 0,
    found:
      `Eq. 4 makes flows hourly. Priced so, our least cost at t = 2 is ${
        millions(plans[0].cost)
      } ` +
      `million in place of ${millions(plans[1].cost)}, with ${
        counted(changed, "different choice")
      } to open or close.`,
  };
}

export async function fewerOptions(paper: Paper, runs: Runs): Promise<Check> {
  const [without, within] = [paper.table7[0].z1_min, paper.table6[2].z1_min];
  const [plan, other] = await Promise.all([
    runs.cheapest(3),
    runs.without("units").cheapest(3),
  ]);
  return {
    confirmed: without < within,
    found:
      `Table 7 has ${without} million yuan without them, and Table 6 has ${within} with them. ` +
      `Ours is ${compared(other.cost, plan.cost)} without them.`,
  };
}

export async function longHaul(paper: Paper, runs: Runs): Promise<Check> {
  const { cost_per_kg_km: price } = paper.table2[0];
  const wasteKg = SITUATIONS.map((t) => sum(publishedWaste(t, paper)));
  const costs = paper.table6.map((row) => row.z1_min * 1e6);
  // The least haul: every site is open, and every kg pays for the dearest treatment.
  const opening = sum(
    paper.table2,
    (row) =>
      row.daily_cost *
      paper.table3.filter(({ kind }) => row.kind === "storage" || kind === row.kind).length,
  );
  const dearest = max(paper.table2, (row) => row.cost_per_kg)!;
  const implied = costs.map((cost, i) => ((cost - opening) / wasteKg[i] - dearest) / price);
  const ours = (await Promise.all(SITUATIONS.map(runs.cheapest))).map((
    { cost_breakdown: parts },
    i,
  ) =>
    (parts.collection + parts.delivery) / runs.study.transport.costPerKgKm / runs.wasteKg(i + 1)
  );
  return {
    confirmed: implied.every((km, i) => km > 2 * ours[i]),
    found:
      `They are ${
        span(costs.map((cost, i) => cost / wasteKg[i]), (yuan) => amount(yuan, 1))
      } yuan a kg. ` +
      `At the prices of Table 2 the mean haul is then at least ${
        span(implied, (km) => amount(Math.floor(km)))
      } km. ` +
      `In our cheapest plans it is ${span(ours)} km.`,
  };
}

export async function neverTreated(paper: Paper, runs: Runs): Promise<Check> {
  const hours = quoted("time_limit_hours");
  const roomKg = sum(paper.table3, (site) => site.storage_kg) * 24 / hours;
  const [usual, shorter] = await Promise.all(
    [hours, hours / 2].map((limit) =>
      runs.with({ rules: "paper", time_limit_hours: limit }).compromise(2)
    ),
  );
  return {
    confirmed: usual.untreated_kg > 0 && shorter.untreated_kg > usual.untreated_kg,
    found:
      `Eq. 6 lets ${
        amount(roomKg)
      } kg stay each day. The plants that Table 5 opens fall short of Table 4 by ` +
      `${amounts(beyondCapacityKg(paper))} kg a day. Our compromise at t = 2 leaves ${
        amount(usual.untreated_kg)
      } kg ` +
      `with a limit of ${hours} hours, and ${amount(shorter.untreated_kg)} kg with ${hours / 2}.`,
  };
}

export const throughClosedKg = ({ flows, sites }: Pick<Plan, "flows" | "sites">): number =>
  sum(
    flows,
    ({ to, leg, kg }) =>
      leg === "collect" && !sites.find(({ id }) => id === to)!.storage_open ? kg : 0,
  );

export async function closedCentres(_paper: Paper, runs: Runs): Promise<Check> {
  // At the paper's prices a centre may be worth opening for its store alone, which hides the gap.
  const factor = 1000;
  const dear = runs.with({ "storage.daily_cost": factor * runs.study.storage.dailyCost });
  const [usualKg, dearKg] = (await Promise.all([runs.cheapest(2), dear.cheapest(2)])).map(
    throughClosedKg,
  );
  return {
    confirmed: usualKg + dearKg > 0,
    found:
      `Our cheapest plan at t = 2 sends ${amount(usualKg)} kg a day through closed centres. If ` +
      `opening one cost ${amount(factor)} times as much, it would send ${amount(dearKg)}.`,
  };
}

export async function freeUnits(_paper: Paper, runs: Runs): Promise<Check> {
  const { unitPrice, maxUnits } = runs.study.mobile;
  const [plan, dearer] = await Promise.all(
    [runs, runs.with({ "mobile.unit_price": 10 * unitPrice })].map((each) => each.compromise(2)),
  );
  const comparison = compared(dearer.cost, plan.cost);
  return {
    confirmed: comparison === "the same",
    found:
      `At ten times the unit price, the cost of our compromise at t = 2 is ${comparison}. It needs ` +
      `${unitsOf(plan)} units, and any number up to ${
        runs.sites("mobile").length * maxUnits
      } would serve as well.`,
  };
}
