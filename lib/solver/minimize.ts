/** Minimises one objective, or several in order. */
import { InputError } from "../core/errors.ts";
import { unexpected } from "../core/options.ts";
import { Aims } from "./aims.ts";
import type { Linear, Variable } from "./linear.ts";
import type { Milp } from "./milp.ts";
import { type AimOptions, expectAimOptions, expectLimits } from "./options.ts";
import { tracked } from "./pool/calls.ts";
import type { Solution } from "./problem.ts";

export interface MinimizeOptions extends AimOptions {
  /** Upper limits on the objective and on the first tie-break. */
  caps?: [first: number, second?: number];
  /** The non-zero values of a whole solution to start from. Ignored if it is not feasible. */
  start?: Iterable<[Pick<Variable, "column">, number]>;
  /** Solve the LP relaxation. */
  relax?: boolean;
}

/** Throws `InfeasibleError` if there is no solution, and `TimeLimitError` if none came in time. */
export async function minimize(
  milp: Milp,
  objective: Linear,
  options: MinimizeOptions = {},
): Promise<Solution> {
  expectAimOptions("minimize", options, ["caps", "start", "relax"]);
  const amounts = [objective, options.tieBreak ?? []].flat();
  if (!Array.isArray(options.caps ?? [])) throw unexpected("caps", "a list", options.caps);
  const capped = (options.caps ?? []).flatMap((cap, k) => {
    const most = cap ?? Infinity;
    if (!(typeof most === "number" && most > -Infinity)) {
      throw new InputError(`caps: expected numbers, but found ${options.caps!.join(" and ")}`);
    }
    if (most === Infinity) return [];
    if (k < amounts.length) return [{ name: `caps[${k}]`, amount: amounts[k], most }];
    throw new InputError("caps: a second cap needs a second objective, in tieBreak");
  });
  const limits = [...expectLimits(options.limits), ...capped];
  const aims = new Aims(milp, [objective], { ...options, limits });
  const start = options.start &&
    new Map([...options.start].map(([{ column }, value]) => [column, value]));
  const [solution] = await tracked("Solving", () => aims.solve([{ weights: [1], start }]));
  return aims.reported(solution, aims.ties);
}
