/** A user's own rows, and measures that are functions of the network, at flows that are given. */
import { RELATIVE_SLACK, slackKg } from "../../core/tolerances.ts";
import { listed } from "../../core/format.ts";
import type { DayResult } from "../../model/blocks/read_day.ts";
import type { NetworkModel } from "../../model/network/network.ts";
import { type Network, run } from "../../model/network/view.ts";
import { conflictOf } from "../../solver/conflict.ts";
import { dot, eachTerm, type Linear, sum, valueOf } from "../../solver/linear.ts";
import { Milp } from "../../solver/milp.ts";
import { minimize } from "../../solver/minimize.ts";
import { solveOptionsOf } from "../../solver/options.ts";
import type { Problem } from "../../solver/problem.ts";
import type { BrokenRule } from "./given_day.ts";
import { nullIfInfeasible, type Question, roomyModelOf } from "./question.ts";

/** The values that a day gives the model's variables. A flow on no arc of the model gives none. */
function pointOf({ day }: NetworkModel, { flows, sites }: DayResult): Map<number, number> {
  const point = new Map<number, number>();
  const set = (amount: Linear = 0, value: number): number =>
    eachTerm(amount, (column) => point.set(column, value));
  for (const { from, to, kg } of flows) {
    for (const leg of [day.collect, day.deliver]) {
      const k = leg.links.leaving(from).find((k) => leg.links.to(k) === to);
      if (k !== undefined) set(leg.on(k), kg);
    }
  }
  for (const { id, storage_open, plant_open, stored_kg } of sites) {
    set(day.storageOpen.get(id), Number(storage_open));
    set(day.plantOpen.get(id), Number(plant_open));
    set(day.storedKg.get(id), stored_kg);
  }
  return point;
}

function termsOf(
  { rows: { starts, indices, values } }: Problem,
  row: number,
): [number[], number[]] {
  const [from, to] = [starts[row], starts[row + 1]];
  return [[...indices.subarray(from, to)], [...values.subarray(from, to)]];
}

/** A measure that has no value at these flows is NaN. */
export async function underOwnRules(
  question: Question,
  given: DayResult,
): Promise<{ measures: Record<string, number>; broken: BrokenRule[] }> {
  const { options } = question;
  const names = Object.keys(options.measures ?? {}).filter((name) =>
    typeof options.measures![name] === "function"
  );
  if (names.length === 0 && !options.extend) return { measures: {}, broken: [] };
  let firstAdded = 0;
  const extend = (network: Network): void => {
    firstAdded = network.milp.rowCount;
    if (options.extend) run("extend", options.extend, network);
  };
  const model = roomyModelOf({ ...question, options: { ...options, extend } });
  const { firstOwn } = model;
  const problem = model.milp.compile(names.map((name) => model.measures.get(name)!), "shared");
  const { lower, upper, integer, rowLower, rowUpper } = problem;
  const point = pointOf(model, given);

  const broken: BrokenRule[] = [];
  const report = (rows: number[]): void => {
    const own = [...new Set(rows.map((row) => model.milp.rowName(row)))];
    const message = `Your own ${
      own.length > 1 ? `rows ${listed(own, 12)} cannot all` : `row ${own[0]} does not`
    } hold.`;
    broken.push({ rule: "own", subject: own[0], excess: null, message });
  };
  // A row with none of the user's variables is simply true or false.
  let rows = [...rowLower.keys()].slice(firstOwn.row).filter((row) => {
    const [columns, factors] = termsOf(problem, row);
    if (columns.some((j) => j >= firstOwn.column)) return true;
    const terms = columns.map((j, k) => factors[k] * (point.get(j) ?? 0));
    const value = terms.reduce((all, term) => all + term, 0);
    const slack = terms.reduce(
      (all, term, k) =>
        all +
        (term &&
          RELATIVE_SLACK * Math.abs(term) +
            Math.abs(factors[k]) * slackKg(question.wasteKg) * (1 - integer[columns[k]])),
      0,
    );
    if (value < rowLower[row] - slack || value > rowUpper[row] + slack) report([row]);
    return false;
  });

  /** The user's variables under these rows, each named by its number, and every column's amount. */
  const restricted = (kept: number[]): { milp: Milp; amounts: Linear[] } => {
    const milp = new Milp();
    const amounts = Array.from(
      lower,
      (_, j): Linear =>
        j < firstOwn.column
          ? point.get(j) ?? 0
          : milp[integer[j] ? "integer" : "continuous"](model.milp.columnName(j), {
            lower: lower[j],
            upper: upper[j],
          }),
    );
    for (const row of kept) {
      const [columns, factors] = termsOf(problem, row);
      const left = dot(factors, columns.map((j) => amounts[j]));
      if (rowLower[row] > -Infinity) milp.atLeast(`${row}`, left, rowLower[row]);
      if (rowUpper[row] < Infinity) milp.atMost(`${row}`, left, rowUpper[row]);
    }
    return { milp, amounts };
  };
  while (rows.length > 0) {
    const conflict = (await conflictOf(restricted(rows).milp, { signal: options.signal })).map(
      Number,
    );
    if (conflict.length === 0) break;
    report(conflict);
    // The rows that define a measure stay, so that it keeps its meaning.
    const added = conflict.filter((row) => row >= firstAdded);
    if (added.length === 0) break;
    rows = rows.filter((row) => !added.includes(row));
  }

  const { milp, amounts } = restricted(rows);
  const values = await Promise.all(problem.objectives.map(async ({ coefficients, constant }) => {
    const amount = sum(dot(coefficients, amounts), constant);
    const least = await minimize(milp, amount, {
      ...solveOptionsOf(options),
      gap: 0,
      conflict: false,
    })
      .catch(nullIfInfeasible);
    return least ? valueOf(least, amount) : NaN;
  }));
  return { measures: Object.fromEntries(names.map((name, k) => [name, values[k]])), broken };
}
