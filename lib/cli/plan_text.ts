/** Plans as text for the terminal. */
import type { Case } from "../case/types.ts";
import { amount } from "../core/format.ts";
import type { Frontier, Plan } from "../model/network/types.ts";
import { textTable } from "./output.ts";

/** Small figures keep five significant digits; large ones show none after the point. */
export function figure(value: number, decimals = 0): string {
  const needed = value === 0 ? 0 : 4 - Math.floor(Math.log10(Math.abs(value)));
  return amount(value, Math.min(Math.max(decimals, needed), 20));
}

function statusText({ status, gap }: Plan): string {
  return `${status === "optimal" ? status : "time limit"}, gap ${gap ? gap.toExponential(1) : 0}`;
}

export function planText(region: Case, plan: Plan): string[] {
  const risks: Record<string, number | undefined> = { ...plan.risk_breakdown };
  const terms = Object.entries(plan.cost_breakdown).map(([term, cost]) => [
    term.replace("_", " "),
    amount(cost, 2),
    risks[term] === undefined ? "" : figure(risks[term]),
  ]);
  const yes = (open: boolean): string => open ? "open" : "";
  const sites = plan.sites.flatMap((site, i) => {
    const { name, kind } = region.sites[i];
    const isUsed = site.storage_open || site.plant_open;
    const loads = [amount(site.stored_kg, 1), amount(site.treated_kg, 1)];
    const units = kind === "mobile" ? `${site.units}` : "";
    return isUsed
      ? [[site.id, name, kind, yes(site.storage_open), yes(site.plant_open), units, ...loads]]
      : [];
  });
  return [
    [
      `${region.name}, scenario ${plan.scenario}, ${plan.rules} rules (${statusText(plan)})`,
      `Cost: ${figure(plan.cost, 2)} ${region.currency} a day`,
      `Risk: ${figure(plan.risk)}`,
      `Left untreated: ${amount(plan.untreated_kg, 1)} kg a day`,
    ].join("\n"),
    textTable(["Term", `Cost (${region.currency})`, "Risk"], terms),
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

export function frontierText(region: Case, { scenario, points }: Frontier): string {
  const rows = points.map((plan, i) => [
    `${i + 1}`,
    statusText(plan),
    figure(plan.cost, 2),
    figure(plan.risk),
    amount(plan.untreated_kg, 1),
    `${plan.sites.filter((site) => site.storage_open).length}`,
    `${plan.sites.filter((site) => site.plant_open).length}`,
    `${plan.sites.reduce((units, site) => units + site.units, 0)}`,
  ]);
  const cost = `Cost (${region.currency}/day)`;
  const header = [
    "Point",
    "Status",
    cost,
    "Risk",
    "Untreated (kg/day)",
    "Centres",
    "Plants",
    "Units",
  ];
  const title = `${region.name}, scenario ${scenario}, ${region.rules} rules`;
  return `${title}\n${textTable(header, rows, 2)}`;
}
