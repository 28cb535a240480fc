/** Bad input or usage. Commands print the message alone and exit with status 2. */
export class InputError extends Error {
  override name = "InputError";
}

/** No solution exists. Commands print the message alone and exit with status 3. */
export class InfeasibleError extends Error {
  override name = "InfeasibleError";
}

/** The time limit came before any solution did. It proves nothing about feasibility. */
export class TimeLimitError extends Error {
  override name = "TimeLimitError";
}

/** The solver or one of its workers failed, or gave an answer that does not stand up. */
export class SolverError extends Error {
  override name = "SolverError";
}
