/** What a result was minimised and limited by, in words, so that no claim goes without its terms. */
import { listed, significant } from "../core/format.ts";
import { measureUnit } from "./measure_labels.ts";
import type { Limits } from "./measure_options.ts";

export interface Constraints {
  /** The most of each measure that the user allowed. */
  limits: Limits;
  /** Whether `extend` was given. */
  extended: boolean;
}

/** Such as ", with risk at most 60,000 person·kg/day", to end a clause. Empty if there are none. */
export function constraintsText(constraints: Constraints | undefined, currency?: string): string {
  const parts = Object.entries(constraints?.limits ?? {}).map(([name, most]) =>
    `${name.replaceAll("_", " ")} at most ${significant(most, 10)} ${
      measureUnit(name, currency, "day")
    }`.trim()
  );
  if (constraints?.extended) parts.push("your own rules");
  return parts.length ? `, with ${listed(parts)}` : "";
}

/** Such as "the least cost, with risk at most 60,000 person·kg/day". */
export function aimText(
  { minimize, constraints }: { minimize: string; constraints?: Constraints },
  currency?: string,
): string {
  return `the least ${minimize.replaceAll("_", " ")}${constraintsText(constraints, currency)}`;
}
