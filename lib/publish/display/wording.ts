/** Words that the views share. A copy of a result has no case, and so no currency. */
import type { Case } from "../../case/types.ts";
import { readable, sentenceCase, significant, withUnit } from "../../core/format.ts";
import { measureUnit } from "../../model/measure_labels.ts";

export function statusText({ status, gap }: { status: string; gap: number }): string {
  const words = status.replace("_", " ");
  return status === "given" || status === "optimal" && gap <= 1e-6
    ? words
    : `${words}, gap ${significant(100 * gap, 2)}%`;
}

interface Measured {
  cost?: number;
  risk?: number;
  measures?: Record<string, number>;
}

/** Each measure under its heading, such as "Cost (yuan/day)". */
export function byMeasure(
  { cost, risk, measures }: Measured,
  region: Case | undefined,
  per?: "day",
): Record<string, number> {
  return Object.fromEntries(
    Object.entries({ cost, risk, ...measures }).flatMap(([name, value]) => {
      const heading = withUnit(sentenceCase(name), measureUnit(name, region?.currency, per));
      return value === undefined ? [] : [[heading, value]];
    }),
  );
}

export function asFacts(values: Record<string, number | string>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(values).map((
      [label, value],
    ) => [label, typeof value === "number" ? readable(value, 4) : value]),
  );
}

/** A site's id, with its name if the case is known and gives one. */
export function siteText(region: Case | undefined, id: string): string {
  const name = region?.sites.find((site) => site.id === id)?.name ?? id;
  return name === id ? id : `${id} ${name}`;
}

/** What a copy says in place of its case's assumptions. */
export const NO_CASE = "This is a copy, so its case's currency and assumptions are not known here.";
