/** The network as a user's code sees it: a copy, so that only `milp` can change the model. */
import { InputError } from "../../core/errors.ts";
import { unexpected } from "../../core/options.ts";
import { eachTerm, type Linear, type Variable } from "../../solver/linear.ts";
import type { Milp } from "../../solver/milp.ts";
import type { Haul, Rater } from "../activities.ts";
import { type Day, LEGS } from "../blocks/day.ts";

/** One scenario's model, as users see it. The maps are by site id, and leave out closed sites. */
export interface Network {
  milp: Milp;
  readonly cost: Linear;
  readonly risk: Linear;
  readonly emissions: Linear;
  /** Every measure by name. A function among `measures` sees all rates, and those before it. */
  readonly measures: Readonly<Record<string, Linear>>;
  /** The roads that the model may use, and the kg a day on each. */
  arcs: Readonly<Haul & { kg: Variable; costPerKg: number; riskPerKg: number }>[];
  storageOpen: Map<string, Variable>;
  plantOpen: Map<string, Variable>;
  storedKg: Map<string, Linear>;
  treatedKg: Map<string, Linear>;
}

/** What a view is made from. */
export interface Parts {
  milp: Milp;
  day: Day;
  raters: Map<string, Rater>;
  measures: Map<string, Linear>;
}

function arcsOf({ day, raters }: Parts): Network["arcs"] {
  return LEGS.flatMap((leg) => {
    const { links } = day[leg];
    const [costs, risks] = ["cost", "risk"].map((name) => links.rates(raters.get(name)!));
    return Array.from(costs, (costPerKg, k) => {
      const { from, to, km, exposed } = links.at(k);
      return { from, to, leg, kg: day[leg].on(k), km, exposed, costPerKg, riskPerKg: risks[k] };
    });
  });
}

function withoutArcs({ milp, day, measures }: Parts): Omit<Network, "arcs"> {
  return {
    milp,
    cost: measures.get("cost")!,
    risk: measures.get("risk")!,
    emissions: measures.get("emissions")!,
    measures: Object.fromEntries(measures),
    storageOpen: new Map(day.storageOpen),
    plantOpen: new Map(day.plantOpen),
    storedKg: new Map(day.storedKg),
    treatedKg: new Map(day.treatedKg),
  };
}

/** The arcs take an object each, so they are made only for code that reads them. */
function withArcs(rest: Omit<Network, "arcs">, make: () => Network["arcs"]): Network {
  return {
    ...rest,
    get arcs(): Network["arcs"] {
      return this.arcs = make();
    },
    set arcs(value: Network["arcs"]) {
      Object.defineProperty(this, "arcs", { value, writable: true });
    },
  };
}

export function viewOf(parts: Parts): Network {
  return withArcs(withoutArcs(parts), () => arcsOf(parts));
}

export function run<T>(who: string, code: (network: Network) => T, network: Network): T {
  if (typeof code !== "function") throw unexpected(who, "a function of the network", code);
  const result = code(network);
  if (!(result instanceof Promise)) return result;
  throw new InputError(`${who} must not be async: the model is solved as soon as it returns`);
}

/** The first field of `before` that `after` holds another value in. */
function changed<T extends object>(before: T, after: T): string | undefined {
  for (const key in before) if (before[key] !== after[key]) return key;
}

/** Runs a user's code on the network, and refuses a change that would not reach the model. */
export function lend<T>(who: string, code: (network: Network) => T, parts: Parts): T {
  const before = withoutArcs(parts);
  const lent = { ...before, measures: { ...before.measures } };
  let [original, arcs]: Network["arcs"][] = [[], []];
  let list: Network["arcs"] | undefined;
  const network = withArcs(lent, () => {
    original = arcsOf(parts);
    arcs = original.map((arc) => ({ ...arc }));
    return list = [...arcs];
  });
  const result = run(who, code, network);
  const arc = arcs.findIndex((arc, i) => changed(original[i], arc));
  const measure = changed(lent.measures, before.measures);
  const isReplaced = Object.getOwnPropertyDescriptor(network, "arcs")?.value !== list;
  const field = changed(lent, network) ?? (measure && `measures.${measure}`) ??
    (isReplaced ? "arcs" : arc >= 0 && `arcs[${arc}].${changed(original[arc], arcs[arc])}`);
  if (!field) return result;
  throw new InputError(
    `${who} assigns to network.${field}, which would not change the model. Add rows to ` +
      "network.milp. For another objective, define it in `measures`, and name it in `minimize`.",
  );
}

export function expectLinear(name: string, value: unknown): Linear {
  try {
    if (Number.isFinite(eachTerm(value as Linear, () => {}))) return value as Linear;
  } catch {
    // Told below, with the measure's name.
  }
  const expected = "a variable, or an expression made with sum() and times()";
  throw unexpected(`What the measure ${name} returns`, expected, value);
}
