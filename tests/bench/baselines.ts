/** The textbook method and the floor, each on HiGHS alone and on one thread. */
import { networkModel } from "../../lib/model/network/network.ts";
import { fullModel } from "../../lib/solver/lp/handover.ts";
import { expectStatus, startHighs } from "../../lib/solver/lp/highs.ts";

const highs = await startHighs();

export function compactProblem(region, scenario) {
  const { milp, cost, risk } = networkModel(region, scenario);
  return milp.compile([cost, risk]);
}

function addCap(model, { coefficients }, cap) {
  const indices = [...coefficients.keys()].filter((j) => coefficients[j]);
  model.addRow(-Infinity, cap, { indices, values: indices.map((j) => coefficients[j]) });
}

function run(model) {
  expectStatus(highs, model.run().modelStatus, ["optimal"]);
  return model.getSolution().colValue;
}

const dot = ({ coefficients }, values) =>
  coefficients.reduce((all, c, j) => all + c * values[j], 0);

/** The paper's big-M model, which `solve` solves cold with default options for [cost, risk]. */
function bigM(region, scenario, gap) {
  const network = networkModel(region, scenario, { formulation: "big-m" });
  const problem = network.milp.compile([network.cost, network.risk]);
  const [cost, risk] = problem.objectives;
  const solve = (coefficients, capped?, cap?) => {
    using model = fullModel(highs, problem, coefficients);
    model.options.set("mip_rel_gap", gap);
    if (capped) addCap(model, capped, cap);
    const values = run(model);
    return [dot(cost, values), dot(risk, values)];
  };
  return { cost, risk, solve };
}

/** The least cost, and a function that goes on to the least risk at that cost, as `solvePlan` does. */
export function textbookPlan(region, scenario, gap) {
  const { cost, risk, solve } = bigM(region, scenario, gap);
  const [least] = solve(cost.coefficients);
  return { cost: least, breakTie: () => solve(risk.coefficients, cost, least * (1 + 1e-9)) };
}

/** A frontier of 21 points. */
export function textbook(region, scenario, gap) {
  const { cost, risk, solve } = bigM(region, scenario, gap);
  const cheapest = solve(risk.coefficients, cost, solve(cost.coefficients)[0] * (1 + 1e-9));
  const safest = solve(cost.coefficients, risk, solve(risk.coefficients)[1] * (1 + 1e-9));
  const range = cheapest[1] - safest[1];
  const augmented = cost.coefficients.map((c, j) => c + 1e-3 * risk.coefficients[j] / range);
  const between = Array.from(
    { length: 19 },
    (_, k) => solve(augmented, risk, cheapest[1] - (k + 1) * range / 20),
  );
  return [cheapest, ...between, safest];
}

/** The least cost of the full model's LP relaxation at each limit on risk, with warm starts. */
export function floor(region, scenario, limits) {
  const problem = compactProblem(region, scenario);
  const [cost, risk] = problem.objectives;
  using model = fullModel(highs, problem, cost.coefficients);
  model.clearIntegrality();
  addCap(model, risk, Infinity);
  return limits.map((limit) => {
    model.changeRowBounds(problem.rowLower.length, -Infinity, limit * (1 + 1e-8));
    return dot(cost, run(model));
  });
}
