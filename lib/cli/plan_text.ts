/** Plans as text for the terminal. */
import { planSummary, siteRows } from "../analysis/rows.ts";
import type { Case } from "../case/types.ts";
import { amount, precise, sentenceCase, withUnit } from "../core/format.ts";
import { breakdownOf, DAY_TERMS } from "../model/activities.ts";
import { dayActivities } from "../model/blocks/read_day.ts";
import { measureTitle, measureUnit } from "../model/measure_labels.ts";
import { type Measures, ratersOf } from "../model/measure_options.ts";
import type { Frontier, Plan } from "../model/network/types.ts";
import { textTable } from "./output.ts";

/** Money keeps its cents. */
export const measureText = (name: string, value: number): string =>
  precise(value, name === "cost" ? 2 : 0);

/** "Cost: 12.50 yuan", and so on for each measure. */
export function measureLines(region: Case, measures: Record<string, number>, per = ""): string[] {
  return Object.entries(measures).map(([name, value]) => {
    const unit = measureUnit(name, region.currency);
    return `${sentenceCase(name)}: ${measureText(name, value)}${unit && ` ${unit}`}${per}`;
  });
}

function statusText({ status, gap }: Plan): string {
  if (status === "given") return status;
  return `${status === "optimal" ? status : "time limit"}, gap ${gap ? gap.toExponential(1) : 0}`;
}

export function planHeading(region: Case, plan: Plan): string {
  return [
    `${region.name}, scenario ${plan.scenario}, ${plan.rules} rules (${statusText(plan)})`,
    ...measureLines(region, plan.measures, " a day"),
    `Left untreated: ${amount(plan.untreated_kg, 1)} kg a day`,
  ].join("\n");
}

export function planText(region: Case, plan: Plan, measures?: Measures): string[] {
  const activities = dayActivities(region, plan);
  const breakdowns = [...ratersOf(region, measures)]
    .map(([name, rate]) => ({ name, terms: breakdownOf(rate, activities, DAY_TERMS) }));
  const yes = (open: boolean): string => open ? "open" : "";
  const sites = siteRows(region, plan).filter((site) => site.storage_open || site.plant_open).map((
    site,
  ) => [
    site.id,
    site.name,
    site.kind,
    yes(site.storage_open),
    yes(site.plant_open),
    site.kind === "mobile" ? `${site.units}` : "",
    amount(site.stored_kg, 1),
    amount(site.treated_kg, 1),
  ]);
  return [
    planHeading(region, plan),
    textTable(
      [
        "Term",
        ...breakdowns.map(({ name }) =>
          withUnit(sentenceCase(name), measureUnit(name, region.currency))
        ),
      ],
      DAY_TERMS.map((term) => [
        term.replace("_", " "),
        ...breakdowns.map(({ name, terms }) =>
          name === "cost" ? amount(terms[term], 2) : precise(terms[term])
        ),
      ]),
    ),
    textTable(
      ["Site", "Name", "Kind", "Storage", "Plant", "Units", "Stored (kg)", "Treated (kg)"],
      sites,
      5,
    ),
    textTable(
      ["From", "To", "Leg", "kg a day"],
      plan.flows.map(({ from, to, leg, kg }) => [from, to, leg, amount(kg, 1)]),
      3,
    ),
  ];
}

/** A line for each plan: the cells of `head`, each measure, what stays, and what is open. */
export function plansText(
  region: Case,
  plans: Plan[],
  header: string[],
  head: (plan: Plan, index: number) => string[],
): string {
  const names = Object.keys(plans[0].measures);
  const rows = plans.map((plan, i) => {
    const { untreated_kg, storage_open, fixed_open, mobile_open, units } = planSummary(
      region,
      plan,
    );
    return [
      ...head(plan, i),
      statusText(plan),
      ...names.map((name) => measureText(name, plan.measures[name])),
      amount(untreated_kg, 1),
      ...[storage_open, fixed_open + mobile_open, units].map(String),
    ];
  });
  const titles = names.map((name) => measureTitle(name, region.currency));
  const counts = ["Untreated (kg/day)", "Centres", "Plants", "Units"];
  return textTable([...header, "Status", ...titles, ...counts], rows, header.length + 1);
}

export function frontierText(region: Case, { scenario, points }: Frontier): string {
  const title = `${region.name}, scenario ${scenario}, ${region.rules} rules`;
  return `${title}\n${plansText(region, points, ["Point"], (_, i) => [`${i + 1}`])}`;
}
