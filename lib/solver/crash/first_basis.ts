/**
 * Starts an LP at the optimum of its flow network, which is far quicker to find. That is often the
 * LP's own optimum. It is only a start: HiGHS mends a basis that is wrong, and proves the result.
 */
import type { Bounds } from "../lp/bounds.ts";
import { seedColumns } from "../lp/pricing.ts";
import type { WorkingLp } from "../lp/working_lp.ts";
import { FlowTree, FULL, IN_TREE } from "./flow_tree.ts";
import { Network } from "./network.ts";

/** How a basis differs from the one in which each row is slack and each column at its lower bound. */
interface Basis {
  basic: number[];
  atUpper: number[];
  tightRows: Set<number>;
}

export interface Beginning {
  /** Whether the flow may break a row that is no part of the network. */
  mayBeInfeasible: boolean;
  /** The largest cost of a unit of flow on an arc. */
  dearest: number;
}

/** Brings in the columns of the cheapest flow, and those nearest to it. `start` is a solution. */
export function setFirstBasis(
  bounds: Bounds,
  start: ReadonlyMap<number, number> | undefined,
  mustEnd: () => boolean,
): Beginning {
  const { lp } = bounds;
  if (lp.instance.flows.vertices.length === 0) {
    lp.addColumns(seedColumns(lp, lp.costs));
    return { mayBeInfeasible: false, dearest: 0 };
  }
  const network = new Network(bounds, start);
  const tree = new FlowTree(network.graph);
  tree.minimize(mustEnd);
  const basis = basisOf(network, tree);
  if (start) addOthers(basis, network, start);
  lp.addColumns([...basis.basic, ...basis.atUpper, ...seedColumns(lp, ranksOf(network, tree))]);
  install(lp, basis);
  return { mayBeInfeasible: !network.isWhole, dearest: tree.dearest };
}

function basisOf({ nodeRows, bundles }: Network, { arc, state }: FlowTree): Basis {
  const [basic, atUpper]: number[][] = [[], []];
  const tightRows = new Set(nodeRows.filter((_, k) => arc[k + 1] >= 0));
  const firstExit = state.length - bundles.length;
  for (let j = 0; j < firstExit; j++) {
    if (state[j] === IN_TREE) basic.push(j);
    else if (state[j] === FULL) atUpper.push(j);
  }
  bundles.forEach(({ limits }, b) =>
    limits.forEach(({ row, gate }, k) => {
      const isFull = k === 0 && state[firstExit + b] === FULL;
      // A gate opens just as far as its flow needs.
      if (isFull || gate >= 0) tightRows.add(row);
      if (gate >= 0) (isFull ? atUpper : basic).push(gate);
    })
  );
  return { basic, atUpper, tightRows };
}

/** Keeps the other variables at the solution's values, each by an equation that it stands in. */
function addOthers(basis: Basis, network: Network, start: ReadonlyMap<number, number>): void {
  const { bounds } = network;
  const { columns: { starts, indices }, problem: { rowLower, rowUpper } } = bounds.lp.instance;
  const gates = new Set(network.bundles.flatMap(({ limits }) => limits.map(({ gate }) => gate)));
  const isSpare = (i: number): boolean => rowLower[i] === rowUpper[i] && !basis.tightRows.has(i);
  for (const [j, value] of start) {
    if (network.isFlow(j) || gates.has(j)) continue;
    const { lower, upper } = bounds.of(j);
    if (lower === upper) continue;
    const row = indices.subarray(starts[j], starts[j + 1]).findLast(isSpare);
    if (row !== undefined) {
      basis.tightRows.add(row);
      basis.basic.push(j);
    } else if (value >= upper) basis.atUpper.push(j);
  }
}

/** Each flow's reduced cost, and each other column's cost. They overwrite the graph's costs. */
function ranksOf(
  { graph: { from, to, cost }, bounds }: Network,
  { price }: FlowTree,
): Float64Array {
  const { costs } = bounds.lp;
  for (let j = 0; j < costs.length; j++) {
    cost[j] = from[j] === to[j] ? costs[j] : cost[j] + price[to[j]] - price[from[j]];
  }
  return cost;
}

function install(lp: WorkingLp, { basic, atUpper, tightRows }: Basis): void {
  const status = lp.highs.constants.basisStatus;
  const { rowUpper } = lp.instance.problem;
  const colStatus = new Int32Array(lp.columns.length).fill(status.lower);
  const rowStatus = new Int32Array(lp.rows.length).fill(status.basic);
  for (const j of atUpper) colStatus[lp.columnPlace[j]] = status.upper;
  for (const j of basic) colStatus[lp.columnPlace[j]] = status.basic;
  lp.rows.forEach((i, place) => {
    if (tightRows.has(i)) rowStatus[place] = rowUpper[i] < Infinity ? status.upper : status.lower;
  });
  lp.model.raw.setBasis({ colStatus, rowStatus });
}
