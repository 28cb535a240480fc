import type { Command } from "commander";
import type { Case } from "../../case/types.ts";
import { amount, counted, sentenceCase, significant, withUnit } from "../../core/format.ts";
import { total } from "../../core/sums.ts";
import type { Rates } from "../../model/activities.ts";
import { measureAssumptions, measureUnit } from "../../model/measure_labels.ts";
import { solveSchedule } from "../../model/schedule/solve.ts";
import type { Schedule, ScheduleDay, ScheduleSite } from "../../model/schedule/types.ts";
import { loadMeasures, type MeasureFlags, withLimits } from "../measures.ts";
import {
  nonNegativeOption,
  prepareSolving,
  type SolvingFlags,
  wholeOption,
  withSolving,
} from "../options.ts";
import { print, textTable } from "../output.ts";
import { measureLines, measureText } from "../plan_text.ts";

interface Flags extends SolvingFlags, MeasureFlags {
  maxRisk?: number;
  lookahead?: number;
}

export function define(command: Command): void {
  withLimits(withSolving(command, "0.01"), " over all days")
    .description("Plan flows, stock and mobile units day by day, over the case's timeline.")
    .option("--max-risk <risk>", "the same as --limit risk=<risk>", nonNegativeOption)
    .option(
      "--lookahead <days>",
      "plan each day seeing only this many days after it (default: all days are known)",
      wholeOption(0),
    )
    .action(async (path: string, flags: Flags) => {
      const { region, options } = await prepareSolving(path, flags);
      const { maxRisk, lookahead: lookaheadDays, limit: limits } = flags;
      const measures = await loadMeasures<Rates>(flags.measures);
      if (flags.rules) {
        console.error("warning: a schedule has its own rules, so --rules is ignored");
      }
      const schedule = await solveSchedule(region, {
        ...options,
        measures,
        limits,
        maxRisk,
        lookaheadDays,
      });
      if (schedule.shortfall_kg > 0) {
        console.error(
          `warning: ${significant(schedule.shortfall_kg, 6)} kg is left at its sources` +
            (schedule.status === "time_limit" && schedule.shortfall_bound_kg < schedule.shortfall_kg
              ? ". With a longer --time-limit it may be less."
              : ""),
        );
      }
      print(flags.json, schedule, () => [
        summaryText(region, schedule),
        daysText(region, schedule),
        unitsText(region, schedule),
        shortfallText(region, schedule),
      ], [...schedule.assumptions, ...measureAssumptions(region)]);
    });
}

const dayName = ({ day, date }: ScheduleDay): string => date ?? `${day}`;

function summaryText(region: Case, schedule: Schedule): string {
  const { status, gap, shortfall_kg, lookahead_days: lookahead } = schedule;
  const [cost, ...others] = measureLines(region, schedule.measures);
  const sight = lookahead === null
    ? "perfect foresight"
    : `seeing ${counted(lookahead, "day")} ahead`;
  const proof = `${status.replace("_", " ")}, gap ${significant(100 * gap, 2)}%`;
  const shortBound = ` (at least ${amount(schedule.shortfall_bound_kg, 1)} in any schedule)`;
  return [
    `${region.name}, ${counted(schedule.days.length, "day")}, ${sight} (${proof})`,
    `Shortfall: ${amount(shortfall_kg, 1)} kg${shortfall_kg > 0 ? shortBound : ""}`,
    `${cost} (the bound is ${measureText("cost", schedule.cost_bound)})`,
    ...others,
  ].join("\n");
}

function daysText({ currency }: Case, { days, measures }: Schedule): string {
  const names = Object.keys(measures);
  const rows = days.map((today) => {
    const overSites = (value: (site: ScheduleSite) => number): number => total(today.sites, value);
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
      ...names.map((name) => measureText(name, today.measures[name])),
    ];
  });
  const kgHeader = ["Waste", "Treated", "Stock", "Shortfall"].map((word) => `${word} (kg)`);
  return textTable([
    "Day",
    ...kgHeader,
    "Units",
    ...names.map((name) => withUnit(sentenceCase(name), measureUnit(name, currency))),
  ], rows);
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
