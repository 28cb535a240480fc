/** Which frontiers a figure is given, which measures it shows, and what it must say of the rest. */
import { InputError } from "../../core/errors.ts";
import { listed, readable } from "../../core/format.ts";
import { unexpected } from "../../core/options.ts";
import { UNTREATED_NOTE } from "../../model/measure_labels.ts";
import { measureOf, objectivesOf } from "../../model/network/plan.ts";
import type { Frontier, Plan } from "../../model/network/types.ts";
import { dataOf, expectColumn, type Table } from "../plot/render.ts";

export const leastIn = (plans: Plan[], name: string): Plan =>
  plans.reduce((best, plan) => measureOf(plan, name) < measureOf(best, name) ? plan : best);

/** A frontier for each scenario of a table. It has no objectives unless its rows do trade them. */
function ofRows(rows: Record<string, unknown>[], objectives: string[]): Frontier[] {
  const plans = rows.map((row, i) => {
    for (const name of objectives.filter((name) => !Number.isFinite(row[name]))) {
      expectColumn(name, Object.keys(row));
      throw unexpected(`frontierPlot, row ${i + 1}, ${name}`, "a number", row[name]);
    }
    return { scenario: "Plans", ...row, measures: row } as unknown as Plan;
  });
  const [y, x] = objectives.map((name) => (plan: Plan) => measureOf(plan, name));
  return [...Map.groupBy(plans, (plan) => plan.scenario)].map(([scenario, points]) => {
    points.sort((a, b) => y(a) - y(b));
    const trades = points.every((plan, i) => !i || x(plan) <= x(points[i - 1]));
    return { scenario, points, objectives: trades ? objectives : [] };
  });
}

export function frontiersIn(
  given: Frontier | Frontier[] | Table,
  objectives = ["cost", "risk"],
): Frontier[] {
  if (!Array.isArray(objectives) || objectives.length < 2 || objectives.length > 3) {
    throw unexpected("objectives", "two or three measures: y, x and colour", objectives);
  }
  const data = dataOf(given as Table);
  const list = [data].flat() as Partial<Frontier>[];
  if (list.length && list.every((one) => one?.points?.length)) return list as Frontier[];
  const isRow = (one: object): boolean => one?.constructor === Object && !("points" in one);
  if (Array.isArray(data) && data.length && data.every(isRow)) {
    return ofRows(data.map((row) => ({ ...row.measures, ...row })), objectives);
  }
  throw new InputError(
    "frontierPlot needs frontiers with at least one plan each, or a table of plans. " +
      "Is an `await` missing?",
  );
}

/** The measures that were `asked` for, or else those that all the frontiers trade. */
export function objectivesToShow(list: Frontier[], labels: string[], asked?: string[]): string[] {
  if (asked) return asked;
  const known = list.map(objectivesOf).filter((names) => names.length);
  if (new Set(known.map((names) => names.toSorted().join())).size <= 1) {
    return known[0]?.slice(0, 3) ?? ["cost", "risk"];
  }
  const each = list.map((one, i) => `${labels[i]} trades ${listed(objectivesOf(one))}`);
  throw new InputError(
    `These frontiers are over different objectives: ${each.join("; ")}. ` +
      "Plot them apart, or name the measures to show as `objectives`.",
  );
}

/** What the emissions leave out, and where the axes are not what the plans were chosen for. */
export function notesOn(list: Frontier[], labels: string[], shown: string[]): string[] {
  const stays = shown.includes("emissions") &&
    list.some(({ points }) => points.some((plan) => plan.untreated_kg > 0));
  const left = ({ points }: Frontier, i: number): string =>
    `${readable(leastIn(points, "emissions").untreated_kg)} kg a day` +
    (list.length > 1 ? ` in ${labels[i]}` : "");
  const alike = Map.groupBy(list.keys(), (i) => objectivesOf(list[i]).toSorted().join());
  const mismatches = [...alike.values()].flatMap((indices) => {
    const traded = objectivesOf(list[indices[0]]);
    const plans = alike.size > 1
      ? `The plans of ${listed(indices.map((i) => labels[i]))}`
      : "The plans";
    const hidden = traded.filter((name) => !shown.includes(name));
    const idle = traded.length ? shown.filter((name) => !traded.includes(name)) : [];
    return idle.length
      ? [`${plans} trade ${listed(traded)}, and were not chosen for ${listed(idle)}.`]
      : hidden.length
      ? [`${plans} also trade ${listed(hidden)}, which is not shown.`]
      : [];
  });
  const untreated = () => `${UNTREATED_NOTE} The greenest plan leaves ${listed(list.map(left))}.`;
  return [...stays ? [untreated()] : [], ...mismatches];
}
