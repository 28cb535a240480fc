/** A MILP builder and bi-objective methods on HiGHS. Nothing here knows of waste. */
export { cancelSolves } from "./pool/calls.ts";
export { configureSolver } from "./pool/dispatch.ts";
export type { SolveOptions } from "./options.ts";
export { InfeasibleError, InputError, SolverError, TimeLimitError } from "../core/errors.ts";
export { exportMilp } from "./export_milp.ts";
export { type Linear, sum, times, valueOf, type Variable } from "./linear.ts";
export { Milp } from "./milp.ts";
export { minimize } from "./minimize.ts";
export { completeFront } from "./pareto/complete_front.ts";
export { nonDominated } from "./pareto/dominance.ts";
export { epsilonConstraint } from "./pareto/epsilon_constraint.ts";
export { payoffTable } from "./pareto/payoff.ts";
export { weightedSum } from "./pareto/weighted_sum.ts";
export type { Solution } from "./problem.ts";
