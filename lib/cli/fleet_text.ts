/** Fleets as text for the terminal. */
import { unitsIn } from "../analysis/rows.ts";
import type { Case } from "../case/types.ts";
import { amount, counted, percent, significant } from "../core/format.ts";
import { maxUnitsAt } from "../model/facilities.ts";
import type { FleetFigures, FleetTest } from "../model/prepare/out_of_sample.ts";
import { period } from "../model/prepare/setting.ts";
import type { InformationValues, Interval, Preparation } from "../model/prepare/types.ts";
import { textTable } from "./output.ts";
import { measureLines } from "./plan_text.ts";

function statusText({ status, gap }: Pick<Preparation, "status" | "gap">): string {
  return `${status === "optimal" ? "" : "time limit, "}gap ${significant(100 * gap, 2)}%`;
}

export function fleetText(region: Case, plan: Preparation): string[] {
  const { currency, mobile: { unitPrice } } = region;
  const { terms, parking, responses } = plan;
  const money = (value: number): string => `${amount(value)} ${currency}`;
  const sites = new Map(region.sites.map((site) => [site.id, site]));
  const bought = parking.sites.reduce((n, site) => n + site.bought, 0);
  const doubt = plan.objective - plan.bound;
  const inUnits = unitPrice
    ? `, which is ${significant(doubt / unitPrice, 2)} times a unit's price`
    : "";
  const isFull = parking.sites.every(({ id, units }) =>
    units === maxUnitsAt(region, sites.get(id)!) || sites.get(id)!.status === "closed"
  );
  const lines = [
    `${region.name}, ${plan.rules} rules, ${counted(responses.length, "scenario")} ` +
    `(${statusText(plan)})`,
    `Fleet: ${counted(plan.units, "unit")}, ${amount(bought)} of them bought` +
    (isFull ? ". Every site is full (max_units)." : ""),
    `Before any outbreak: ${money(parking.cost)}`,
    `An outbreak: ${money(plan.mean_outbreak_cost)} on average, and ` +
    `${amount(plan.cvar_outbreak_cost)} in the dearest ${
      significant(100 * (1 - terms.cvar_level))
    }%`,
    `Expected cost over ${period(terms.planning_years, "year")}: ${money(plan.expected_cost)}`,
    terms.cvar_weight ? `Objective, with CVaR: ${money(plan.objective)}` : "",
    doubt > 0
      ? `No other choice can save more than ${money(Math.ceil(doubt))}${inUnits}`
      : "No other choice is better",
    ...measureLines(region, plan.measures, ", expected over the same time").slice(1),
    `Shortfall: in ${percent(plan.shortfall_chance)} of outbreaks, and ` +
    `${amount(plan.mean_shortfall_kg)} kg an outbreak on average`,
    `Left untreated in storage: ${amount(plan.mean_untreated_kg)} kg an outbreak on average` +
    (plan.mean_untreated_kg > 0 ? " (--rules strict allows none)" : ""),
  ];
  return [
    lines.filter(Boolean).join("\n"),
    textTable(
      ["Site", "Name", "Owned", "Moved in", "Moved out", "Bought", "Retired", "Parked"],
      parking.sites.map(({ id, owned, bought, retired, units }) => [
        id,
        sites.get(id)!.name,
        ...[
          owned,
          unitsIn(parking.moves.filter(({ to }) => to === id)),
          unitsIn(parking.moves.filter(({ from }) => from === id)),
          bought,
          retired,
          units,
        ].map(String),
      ]),
      2,
    ),
    textTable(
      ["Scenario", "Sources", "Probability", "Units moved", `Cost (${currency})`, "Shortfall (kg)"],
      responses.map(({ scenario, outbreaks, probability, moves, cost, shortfall_kg }) => [
        scenario,
        outbreaks.length > 6
          ? counted(outbreaks.length, "source")
          : outbreaks.map(({ source }) => source).join(" "),
        significant(probability),
        `${unitsIn(moves)}`,
        amount(cost),
        amount(shortfall_kg),
      ]),
      2,
    ),
  ];
}

export function informationText({ currency }: Case, values: InformationValues): string {
  const rows: [string, Interval][] = [
    ["With perfect information", values.perfect_information],
    ["Stochastic plan", values.stochastic],
    ["Mean-value plan", values.mean_value],
    ["Value of the stochastic solution", values.vss],
    ["Value of perfect information", values.evpi],
  ];
  return textTable(
    [`Objective (${currency})`, "Found", "At least", "At most"],
    rows.map(([name, { value, low, high }]) => [name, amount(value), amount(low), amount(high)]),
  );
}

export function comparisonText(
  { currency }: Case,
  plans: (readonly [string, Preparation])[],
): string {
  return "On the same scenarios\n" + textTable(
    ["Fleet", "Units", `Expected cost (${currency})`, "CVaR", "Chance of shortfall", "Gap"],
    plans.map(([name, plan]) => [
      name,
      `${plan.units}`,
      amount(plan.expected_cost),
      amount(plan.cvar_outbreak_cost),
      percent(plan.shortfall_chance),
      statusText(plan),
    ]),
  );
}

export function testText({ currency }: Case, { draw, fleets }: FleetTest): string[] {
  const range = ({ value, low, high }: Interval, show: (value: number) => string): string =>
    `${show(value)} (${show(low)} to ${show(high)})`;
  const cells = (figures: FleetFigures): string[] => [
    range(figures.expected_cost, (cost) => amount(cost)),
    range(figures.shortfall_chance, percent),
  ];
  const header = [`Expected cost (${currency})`, "Chance of shortfall"];
  return [
    `On ${draw.count} fresh outbreaks, with 95% confidence intervals\n` + textTable(
      ["Fleet", "Units", ...header, "Gap"],
      fleets.map((row) => [row.name, `${row.units}`, ...cells(row), statusText(row)]),
    ),
    "Less the chosen fleet, paired by outbreak\n" + textTable(
      ["Fleet", ...header],
      fleets.flatMap(({ name, difference }) => difference ? [[name, ...cells(difference)]] : []),
    ),
  ];
}
