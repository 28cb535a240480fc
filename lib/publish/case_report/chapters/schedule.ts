/** The day-by-day plan, for a case that has a timeline. */
import { unitsIn } from "../../../analysis/rows.ts";
import type { Case } from "../../../case/types.ts";
import { InfeasibleError, TimeLimitError } from "../../../core/errors.ts";
import { counted, percent, readable } from "../../../core/format.ts";
import { loadPlot, stockPlot, unitsPlot } from "../../../figures/schedule/mod.ts";
import { measureUnit } from "../../../model/measure_labels.ts";
import { type Schedule, type ScheduleOptions, solveSchedule } from "../../../model/schedule/mod.ts";
import { md } from "../../save/markdown.ts";
import type { Chapter } from "../chapter.ts";
import type { Study } from "../study.ts";
import { column, hasMobileSites } from "../wording.ts";

function findings({ currency, timeLimitHours }: Case, plan: Schedule): string {
  const sight = plan.lookahead_days === null
    ? "knows the whole timeline in advance"
    : `sees ${counted(plan.lookahead_days, "day")} ahead`;
  const shortDays = plan.days.filter((day) => day.shortfall_kg > 0).length;
  const short = shortDays > 0
    ? `${readable(plan.shortfall_kg)} kg, made on ${counted(shortDays, "day")}, is not treated ` +
      `within ${timeLimitHours} hours, and is left at its sources.`
    : `All waste is treated within ${timeLimitHours} hours.`;
  const stopped = plan.status === "time_limit" ? "The time limit stopped the search. " : "";
  return `The schedule covers ${counted(plan.days.length, "day")}, and ${sight}. It leaves as ` +
    `little waste behind as it can, and then costs as little as it can. ${short} It costs ` +
    `${readable(plan.cost)} ${currency} in all, at a risk of ${readable(plan.risk)} ` +
    `${measureUnit("risk")}. ${stopped}The proven gap is ${percent(+plan.gap.toFixed(6))}.`;
}

export async function schedule(chapter: Chapter, study: Study, own: ScheduleOptions) {
  const { region, options: { timeLimitSeconds, signal } } = study;
  if (region.timeline.length === 0) return;
  chapter.say(md`# Day by day {#sec-schedule}`);
  let plan: Schedule;
  try {
    // The frontiers' gap is not passed on: a schedule is far harder, and has a default of its own.
    plan = await solveSchedule(region, { timeLimitSeconds, signal, ...own });
  } catch (error) {
    if (!(error instanceof InfeasibleError || error instanceof TimeLimitError)) throw error;
    console.error(`warning: ${error.message}`);
    return chapter.say(md`**There is no schedule.** ${error.message}`);
  }
  chapter.say(findings(region, plan));
  if (plan.moves.length + plan.purchases.length > 0) {
    chapter.say(
      `Its cost includes ${counted(unitsIn(plan.moves), "move")} of a mobile unit, and ` +
        `${counted(unitsIn(plan.purchases), "unit")} bought.`,
    );
  }
  for (const text of region.timelineAssumptions) chapter.say(md`**Assumption.** ${text}`);
  const load = "Waste made, treated and left behind each day.";
  await chapter.figure("schedule-load", loadPlot(region, plan), load);
  if (plan.days.some(({ sites }) => sites.some(({ stock_kg }) => stock_kg > 0))) {
    await chapter.figure("schedule-stock", stockPlot(region, plan), "Stock overnight, by its age.");
  } else chapter.say("No waste is stored overnight.");
  if (plan.days.some(({ sites }) => unitsIn(sites) > 0)) {
    await chapter.figure("schedule-units", unitsPlot(region, plan), "Where each mobile unit is.");
  }
  const rows = plan.days.map(({ sites, ...day }) => ({
    ...day,
    day: day.date ?? `${day.day}`,
    treated_kg: sites.reduce((total, site) => total + site.treated_kg, 0),
    stock_kg: sites.reduce((total, site) => total + site.stock_kg, 0),
    units: unitsIn(sites),
  }));
  await chapter.table("schedule", rows, {
    caption: "The schedule. A day's cost includes the moves and the orders that start on it.",
    columns: {
      day: "Day",
      waste_kg: column("Waste (kg)"),
      treated_kg: column("Treated (kg)"),
      stock_kg: column("Stock (kg)"),
      shortfall_kg: column("Shortfall (kg)"),
      ...hasMobileSites(region) && { units: column("Units ready") },
      cost: column(`Cost (${region.currency})`),
    },
  });
}
