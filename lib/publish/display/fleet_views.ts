/** How the results about mobile units show: a relocation, a schedule and a preparation. */
import { unitsIn } from "../../analysis/rows.ts";
import { counted, percent, withUnit } from "../../core/format.ts";
import { total } from "../../core/sums.ts";
import { loadPlot } from "../../figures/schedule/mod.ts";
import { measureAssumptions } from "../../model/measure_labels.ts";
import { caseOf } from "../../model/origin.ts";
import { period } from "../../model/prepare/setting.ts";
import type { Preparation } from "../../model/prepare/types.ts";
import type { Relocation } from "../../model/relocation/types.ts";
import type { Schedule } from "../../model/schedule/types.ts";
import type { View } from "./card.ts";
import { excerptOfRows } from "./excerpt.ts";
import { asFacts, byMeasure, NO_CASE, siteText, statusText } from "./wording.ts";

const inMoney = (label: string, result: object): string =>
  withUnit(label, caseOf(result)?.currency);

const caseAssumptions = (result: object): string[] => caseOf(result)?.assumptions ?? [NO_CASE];

const unitChanges = ({ moves, purchases }: Relocation | Schedule) => ({
  "Units moved": unitsIn(moves),
  "Units bought": unitsIn(purchases),
});

const relocationFigures = (step: Relocation) => ({
  [inMoney("Cost", step)]: step.cost,
  ...unitChanges(step),
  "Fleet afterwards": total(step.sites, ({ after }) => after),
});

export const relocationView: View<Relocation> = {
  noun: "relocation",
  fields: ["from", "to", "moves", "purchases", "sites"],
  row: (step) => ({
    From: step.from,
    To: step.to,
    Status: statusText(step),
    ...relocationFigures(step),
  }),
  assumptions: caseAssumptions,
  card(step) {
    const place = (id: string): string => siteText(caseOf(step), id);
    const rows = [
      ...step.moves.map((move) => ({ ...move, from: place(move.from) })),
      ...step.purchases.map((order) => ({ ...order, from: "(bought)", to: order.site })),
    ].map(({ from, to, units, cost }) => (
      { From: from, To: place(to), Units: units, [inMoney("Cost", step)]: cost }
    ));
    return {
      title: `Relocation from ${step.from} to ${step.to} (${statusText(step)})`,
      facts: asFacts(relocationFigures(step)),
      table: rows.length > 0 ? excerptOfRows(rows, 10) : undefined,
    };
  },
};

const sightOf = ({ lookahead_days: days }: Schedule): string =>
  days === null ? "perfect foresight" : `seeing ${counted(days, "day")} ahead`;

const scheduleFigures = (schedule: Schedule) => ({
  ...byMeasure(schedule, caseOf(schedule)),
  "Shortfall (kg)": schedule.shortfall_kg,
  ...unitChanges(schedule),
});

function assumedIn(schedule: Schedule): string[] {
  const region = caseOf(schedule);
  return [...schedule.assumptions, ...region ? measureAssumptions(region) : []];
}

export const scheduleView: View<Schedule> = {
  noun: "schedule",
  fields: ["days", "moves", "purchases", "lookahead_days"],
  row: (schedule) => ({
    Sight: sightOf(schedule),
    Status: statusText(schedule),
    Days: schedule.days.length,
    ...scheduleFigures(schedule),
  }),
  assumptions: assumedIn,
  card(schedule) {
    const region = caseOf(schedule);
    const days = schedule.days.map((day) => ({
      "Day": day.date ?? day.day,
      "Waste (kg)": day.waste_kg,
      "Treated (kg)": total(day.sites, (site) => site.treated_kg),
      "Stock (kg)": total(day.sites, (site) => site.stock_kg),
      "Shortfall (kg)": day.shortfall_kg,
    }));
    return {
      title: `Schedule of ${counted(days.length, "day")}, ${sightOf(schedule)} ` +
        `(${statusText(schedule)})`,
      facts: asFacts(scheduleFigures(schedule)),
      ...region
        ? { figure: loadPlot(region, schedule, { assumptions: assumedIn(schedule) }) }
        : { table: excerptOfRows(days, 10) },
      notes: ["activityTable(region, schedule) gives all of it."],
    };
  },
};

const preparationFigures = (plan: Preparation) => ({
  "Units": plan.units,
  [inMoney(`Expected cost over ${period(plan.terms.planning_years, "year")}`, plan)]:
    plan.expected_cost,
  ...plan.terms.cvar_weight > 0 && { [inMoney("Objective, with CVaR", plan)]: plan.objective },
  [inMoney("Mean cost of an outbreak", plan)]: plan.mean_outbreak_cost,
  "Chance of shortfall": percent(plan.shortfall_chance),
  "Mean untreated (kg an outbreak)": plan.mean_untreated_kg,
});

export const preparationView: View<Preparation> = {
  noun: "preparation",
  fields: ["fleet", "parking", "responses", "terms"],
  row: (plan) => ({ Status: statusText(plan), ...preparationFigures(plan) }),
  assumptions: (plan) => [...caseAssumptions(plan), ...plan.assumptions],
  card: (plan) => ({
    title: `Fleet for ${counted(plan.responses.length, "scenario")}, under ${plan.rules} rules ` +
      `(${statusText(plan)})`,
    facts: asFacts(preparationFigures(plan)),
    table: excerptOfRows(
      plan.parking.sites.toSorted((a, b) => b.units - a.units).map((site) => ({
        Site: siteText(caseOf(plan), site.id),
        Owned: site.owned,
        Bought: site.bought,
        Parked: site.units,
      })),
      10,
    ),
  }),
};
