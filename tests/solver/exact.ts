/** Small random MILPs, and a judge of them in exact arithmetic that shares nothing with the solver. */
import { generator } from "../../lib/core/seeded.ts";
import { Milp, sum, times } from "../../lib/solver/mod.ts";

/** All numbers are whole. Each row says Σ factor × variable ≤ side, or = side. */
export interface Small {
  columns: { whole: boolean; lower: number; upper: number }[];
  rows: { factors: number[]; side: number; equal?: boolean; lazy?: boolean }[];
  costs: number[];
}

export function dice(seed: number) {
  const random = generator(seed);
  const between = (low: number, high: number) => low + Math.floor(random() * (high - low + 1));
  return { between, pick: <T>(...items: T[]) => items[between(0, items.length - 1)] };
}

/** Most variables lack a bound, so that many models are unbounded. */
export function openModel(seed: number): Small {
  const { between, pick } = dice(seed);
  const wholes = between(0, 2);
  const columns = Array.from({ length: wholes + between(1, 2) }, (_, j) => ({
    whole: j < wholes,
    lower: pick(0, 0, -Infinity, -Infinity, -3),
    upper: pick(Infinity, Infinity, Infinity, 4),
  }));
  const rows = Array.from({ length: between(1, 4) }, () => ({
    factors: columns.map(() => between(-3, 3)),
    side: between(-4, 6),
    ...pick({}, {}, {}, { lazy: true }, { equal: true }),
  }));
  return { columns, rows, costs: columns.map(() => between(-3, 3)) };
}

/** Three amounts, each switched on or off by a binary with a big M of 1e3 to 1e12. */
export function switchedModel(seed: number): Small {
  const { between, pick } = dice(seed);
  const each = <T>(make: (j: number) => T) => [0, 1, 2].map(make);
  const switches = each((j) => {
    const [bigM, onAtOne] = [10 ** between(3, 12), pick(true, true, false)];
    const factors = [
      ...each((k) => k === j ? (onAtOne ? -bigM : bigM) : 0),
      ...each((k) => +(k === j)),
    ];
    return { factors, side: onAtOne ? 0 : bigM, lazy: pick(false, false, true) };
  });
  const amounts = (low: number, high: number) => [0, 0, 0, ...each(() => between(low, high))];
  return {
    columns: [
      ...each(() => ({ whole: true, lower: 0, upper: 1 })),
      ...each(() => ({ whole: false, lower: 0, upper: pick(Infinity, Infinity, 1e12, 7) })),
    ],
    rows: [
      ...switches,
      { factors: amounts(-3, 0), side: -between(1, 9), equal: pick(false, false, true) },
      { factors: amounts(-1, 3), side: between(0, 20) },
      { factors: [...each(() => between(-1, 1)), 0, 0, 0], side: between(0, 1) },
    ],
    costs: [...each(() => between(-20, 100)), ...each(() => between(-1, 9))],
  };
}

/** The model, with each row, continuous variable and the objective in a unit of 10^±`spread`. */
export function build({ columns, rows, costs }: Small, spread = 0, seed = 0) {
  const { between } = dice(seed);
  const unit = () => 10 ** between(-spread, spread);
  const milp = new Milp();
  const variables = columns.map(({ whole, lower, upper }, j) => {
    if (whole) return milp.integer(`x${j}`, { lower, upper });
    const per = unit();
    return times(1 / per, milp.continuous(`x${j}`, { lower: lower * per, upper: upper * per }));
  });
  const total = (factors: number[]) => sum(variables.map((x, j) => times(factors[j], x)));
  rows.forEach(({ factors, side, equal, lazy }, i) => {
    const per = unit();
    milp[equal ? "equal" : "atMost"](`r${i}`, times(per, total(factors)), per * side, { lazy });
  });
  return { milp, variables, cost: total(costs), objective: times(unit(), total(costs)) };
}

/** Fourier and Motzkin's elimination of some variables from rows of [...factors, side]. */
function without(rows: bigint[][], columns: number[]): bigint[][] {
  return columns.reduce((rows, j) => [
    ...rows.filter((row) => row[j] === 0n),
    ...rows.filter((row) => row[j] > 0n).flatMap((a) =>
      rows.filter((row) => row[j] < 0n).map((b) => a.map((_, k) => b[k] * a[j] - a[k] * b[j]))
    ),
  ], rows);
}

/**
 * The optimum with each integer within ±`box`: Infinity if there is no solution, and -Infinity if
 * there is one and also a direction in which the cost falls for ever.
 */
export function judge({ columns, rows, costs }: Small, box = 40): number {
  const n = columns.length;
  const only = (j: number, factor: number) => columns.map((_, k) => k === j ? factor : 0);
  // One more variable, at place n, is at least the cost.
  const system = [
    ...rows.flatMap(({ factors, side, equal }) =>
      (equal ? [1, -1] : [1]).map((sign) => [...factors, 0, side].map((value) => sign * value))
    ),
    ...columns.flatMap((
      { lower, upper },
      j,
    ) => [[...only(j, -1), 0, -lower], [...only(j, 1), 0, upper]]),
    [...costs, -1, 0],
  ].filter((row) => row[n + 1] < Infinity).map((row) => row.map(BigInt));
  const places = (whole: boolean) => [...columns.keys()].filter((j) => columns[j].whole === whole);
  const projected = without(system, places(false));

  const least = (rows: bigint[][], [j, ...rest]: number[]): number => {
    if (j === undefined) {
      if (rows.some((row) => row[n] === 0n && row[n + 1] < 0n)) return Infinity;
      return Math.max(
        ...rows.filter((row) => row[n]).map((row) => Number(row[n + 1]) / Number(row[n])),
      );
    }
    const [from, to] = [Math.max(columns[j].lower, -box), Math.min(columns[j].upper, box)];
    return Math.min(
      ...Array.from({ length: to - from + 1 }, (_, i) =>
        least(
          rows.map((row) => row.with(n + 1, row[n + 1] - row[j] * BigInt(from + i))),
          rest,
        )),
    );
  };
  const best = least(projected, places(true));
  const open = places(true).filter((j) => columns[j].upper - columns[j].lower === Infinity);
  const falls = without(projected, open).every((row) => row[n] === 0n);
  return best < Infinity && falls ? -Infinity : best;
}
