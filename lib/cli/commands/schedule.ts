import type { Command } from "commander";
import type { Case } from "../../case/types.ts";
import { amount, counted, significant } from "../../core/format.ts";
import { solveSchedule } from "../../model/schedule/solve.ts";
import type { Schedule, ScheduleDay, ScheduleSite } from "../../model/schedule/types.ts";
import {
  nonNegativeOption,
  prepareSolving,
  type SolvingFlags,
  wholeOption,
  withSolving,
} from "../options.ts";
import { print, textTable } from "../output.ts";
import { figure } from "../plan_text.ts";

interface Flags extends SolvingFlags {
  maxRisk?: number;
  lookahead?: number;
}

export function define(command: Command): void {
  withSolving(command, "0.01")
    .description("Plan flows, stock and mobile units day by day, over the case's timeline.")
    .option("--max-risk <risk>", "the most risk to accept over all days", nonNegativeOption)
    .option(
      "--lookahead <days>",
      "plan each day seeing only this many days after it (default: all days are known)",
      wholeOption(0),
    )
    .action(async (path: string, flags: Flags) => {
      const { region, options } = await prepareSolving(path, flags);
      const { maxRisk, lookahead: lookaheadDays } = flags;
      if (flags.rules) {
        console.error("warning: a schedule has its own rules, so --rules is ignored");
      }
      const schedule = await solveSchedule(region, { ...options, maxRisk, lookaheadDays });
      if (schedule.shortfall_kg > 0) {
        console.error(
          `warning: ${significant(schedule.shortfall_kg, 6)} kg is left at its sources`,
        );
      }
      print(flags.json, schedule, () => [
        summaryText(region, schedule),
        daysText(region, schedule),
        unitsText(region, schedule),
        shortfallText(region, schedule),
      ], schedule.assumptions);
    });
}

const dayName = ({ day, date }: ScheduleDay): string => date ?? `${day}`;

function summaryText({ name, currency }: Case, schedule: Schedule): string {
  const { status, gap, cost, risk, shortfall_kg, lookahead_days: lookahead } = schedule;
  const sight = lookahead === null
    ? "perfect foresight"
    : `seeing ${counted(lookahead, "day")} ahead`;
  const proof = `${status.replace("_", " ")}, gap ${significant(100 * gap, 2)}%`;
  const shortBound = ` (at least ${amount(schedule.shortfall_bound_kg, 1)} in any schedule)`;
  return [
    `${name}, ${counted(schedule.days.length, "day")}, ${sight} (${proof})`,
    `Shortfall: ${amount(shortfall_kg, 1)} kg${shortfall_kg > 0 ? shortBound : ""}`,
    `Cost: ${figure(cost, 2)} ${currency} (the bound is ${figure(schedule.cost_bound, 2)})`,
    `Risk: ${figure(risk)}`,
  ].join("\n");
}

function daysText({ currency }: Case, { days }: Schedule): string {
  const rows = days.map((today) => {
    const overSites = (value: (site: ScheduleSite) => number): number =>
      today.sites.reduce((total, site) => total + value(site), 0);
    const kgs = [
      today.waste_kg,
      overSites((site) => site.treated_kg),
      overSites((site) => site.stock_kg),
      today.shortfall_kg,
    ];
    return [
      dayName(today),
      ...kgs.map((kg) => amount(kg, 1)),
      `${overSites((site) => site.units)}`,
      amount(today.cost, 2),
      figure(today.risk),
    ];
  });
  const kgHeader = ["Waste", "Treated", "Stock", "Shortfall"].map((word) => `${word} (kg)`);
  return textTable(["Day", ...kgHeader, "Units", `Cost (${currency})`, "Risk"], rows);
}

function unitsText({ currency }: Case, { days, moves, purchases }: Schedule): string {
  const rows = days.flatMap((today) =>
    [
      ...moves.map((move) => ({ ...move, action: "move" })),
      ...purchases.map((order) => ({ ...order, action: "order", from: "", to: order.site })),
    ].filter(({ day }) => day === today.day).map((
      { action, from, to, units, cost },
    ) => [dayName(today), action, from, to, `${units}`, amount(cost, 2)])
  );
  if (rows.length === 0) return "No unit is moved or bought.";
  return textTable(["Day", "Action", "From", "To", "Units", `Cost (${currency})`], rows, 4);
}

function shortfallText({ sources }: Case, { days }: Schedule): string {
  const names = new Map(sources.map(({ id, name }) => [id, name]));
  const rows = days.flatMap((today) =>
    today.shortfalls.map((
      { source, kg },
    ) => [dayName(today), source, names.get(source)!, amount(kg, 1)])
  );
  return rows.length ? textTable(["Day", "Source", "Name", "Left behind (kg)"], rows, 3) : "";
}
