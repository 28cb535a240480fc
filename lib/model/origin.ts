/** Which case a result was solved for. It is kept beside the result, which so stays plain data. */
import type { Case } from "../case/types.ts";

const cases = new WeakMap<object, Case>();

export function madeFor<Result extends object>(region: Case, result: Result): Result {
  cases.set(result, region);
  return result;
}

/** Nothing for a copy, or for a result that was read from a file. */
export function caseOf(result: object): Case | undefined {
  return cases.get(result);
}
