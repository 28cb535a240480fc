/** What the shape of a timeline's rows says about them. */
import { amount } from "../../core/format.ts";
import type { Outbreak, TimelineDay } from "../types.ts";
import type { Table } from "../tables/table.ts";

/** For each source, its outbreaks and the index of each one's day, in order. */
export type Reports = Map<string, { at: number; outbreak: Outbreak }[]>;

export function reportsOf(timeline: TimelineDay[]): Reports {
  const all = timeline.flatMap(({ outbreaks }, at) =>
    outbreaks.map((outbreak) => ({ at, outbreak }))
  );
  return Map.groupBy(all, ({ outbreak }) => outbreak.source);
}

function stepsOf(reports: Reports) {
  return [...reports.values()].flatMap((list) =>
    list.slice(1).map(({ at, outbreak }, i) => ({
      days: at - list[i].at,
      rise: outbreak.cases! - list[i].outbreak.cases!,
    }))
  );
}

const usualStep = (reports: Reports): number => {
  const days = stepsOf(reports).map(({ days }) => days).sort((a, b) => a - b);
  return days[days.length >> 1] ?? 1;
};

/** Each figure holds until its source's next row, and the last one for as long as rows are usually apart. */
export function holdBetweenRows(timeline: TimelineDay[], reports: Reports): void {
  const step = usualStep(reports);
  for (const { outbreaks } of timeline) outbreaks.length = 0;
  for (const list of reports.values()) {
    list.forEach(({ at, outbreak }, i) => {
      for (const day of timeline.slice(at, list[i + 1]?.at ?? at + step)) {
        day.outbreaks.push({ ...outbreak });
      }
    });
  }
}

/** Weekly rows, or rows for working days alone. */
export function doubtGaps(table: Table, timeline: TimelineDay[], reports: Reports): void {
  const [step, steps] = [usualStep(reports), stepsOf(reports)];
  // A day counts only if some source's outbreak goes on before and after it.
  const bare = new Set(
    [...reports.values()].flatMap((list) =>
      list.slice(1).flatMap(({ at }, i) =>
        list[i].outbreak.cases === 0
          ? []
          : timeline.slice(list[i].at + 1, at).filter(({ outbreaks }) => outbreaks.length === 0)
      )
    ),
  ).size;
  const isRegular =
    steps.filter(({ days }) => days === step).length >= Math.max(3, steps.length / 2);
  if (bare < Math.max(2, timeline.length / 8) && !(step >= 5 && isRegular)) return;
  table.problems.warn(
    { file: table.grid.file, column: table.columns.get("day")!.header },
    (step > 1
      ? `has a source's rows about ${step} days apart${step === 7 ? ", as in weekly reports" : ""}.`
      : `has no row on ${amount(bare)} of its ${amount(timeline.length)} days.`) +
      " On the days between its rows, a source makes only its baseline waste.",
    'Under [timeline] in case.toml, set between_rows = "hold" to keep each figure until the next, or "baseline" if this is meant.',
  );
}

/** Whether a source's cases rise on four days or more. Fewer say nothing of their kind. */
function hadTimeToFall(list: { outbreak: Outbreak }[]): boolean {
  return list.filter(({ outbreak }, i) => outbreak.cases! > list[i - 1]?.outbreak.cases!).length >=
    4;
}

/** Active cases fall again. Published totals do so only by a rare correction. */
export function doubtRising(table: Table, reports: Reports): void {
  const header = table.columns.get("cases")?.header;
  if (!header) return;
  if (/(?<![a-z])(new|neue?|nuevos|nouveaux|nuovi|novos)|新增|新規|신규/i.test(header)) {
    return table.problems.warn(
      { file: table.grid.file, column: header },
      "was read as active cases, but by its name may hold each day's new cases.",
      "Under [timeline] in case.toml, set active_days and columns.new_cases if it does, and cumulative = false if not.",
    );
  }
  const steps = stepsOf(reports);
  const [rises, falls] = [1, -1].map((sign) =>
    steps.filter(({ rise }) => Math.sign(rise) === sign).length
  );
  const isActive = /a[ck]ti[vf]|attiv|current|patients|актив|现有|現有|在院/i.test(header);
  const isLong = !isActive && [...reports.values()].some(hadTimeToFall);
  const isNamed = /cumul|kumul|acumul|累计|累計|누적/i.test(header);
  if (!isNamed && !(isLong && rises >= 3 && falls <= rises / 20)) return;
  table.problems.warn(
    { file: table.grid.file, column: header },
    `was read as active cases, but ${
      isNamed ? "by its name" : `it ${falls ? "hardly ever" : "never"} falls, so it`
    } may hold running totals.`,
    "Under [timeline] in case.toml, set cumulative = true and active_days if it does, and cumulative = false if not.",
  );
}
