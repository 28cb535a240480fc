/** Which case a result was solved for. It is kept beside the result, which so stays plain data. */
import type { Case } from "../case/types.ts";

const cases = new WeakMap<object, Case>();
const originals = new WeakMap<Case, Case>();

const SECTIONS = ["waste", "transport", "storage", "fixed", "mobile", "truck"] as const;
const TABLES = ["sources", "sites", "distances", "scenarios", "timeline"] as const;

function rowCopy(row: object): object {
  const { outbreaks } = row as { outbreaks?: object[] };
  return Array.isArray(outbreaks) ? { ...row, outbreaks: outbreaks.map(rowCopy) } : { ...row };
}

/**
 * The case as it is now. A call that waits for a solve reads its case again afterwards, and by then
 * a loop may have changed it for the next call. What is no case is left for the caller to refuse.
 */
export function snapshot(region: Case): Case {
  if (!Array.isArray(region?.sources) || originals.has(region)) return region;
  const copy: Case = { ...region };
  for (const key of SECTIONS) if (region[key]) Object.assign(copy, { [key]: { ...region[key] } });
  for (const key of TABLES) {
    if (region[key]) Object.assign(copy, { [key]: region[key].map(rowCopy) });
  }
  originals.set(copy, region);
  return copy;
}

export function madeFor<Result extends object>(region: Case, result: Result): Result {
  cases.set(result, originals.get(region) ?? region);
  return result;
}

/** Nothing for a copy, or for a result that was read from a file. */
export function caseOf(result: object): Case | undefined {
  return cases.get(result);
}
