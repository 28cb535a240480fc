/** What tells one study from another. It holds no path, so that a folder can be moved. */
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { hashSources, sha256 } from "../../core/cache.ts";
import { isRecord } from "../../core/options.ts";
import { buildNetwork } from "../../model/network/network.ts";
import { hashProblem } from "../../solver/pool/cache.ts";
import { setUp } from "../sweep_cells.ts";
import type { Study } from "./study.ts";

/** A hash of each part, under the words by which a message names it. */
export type Identity = Record<string, string>;

const inKeyOrder = (_: string, value: unknown): unknown =>
  isRecord(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1))
    : value;

/** The module's text does not show a change in what it imports or reads. The models that it makes do. */
function hashModels({ region, cells, options }: Study): string[] {
  return [0, cells.count >> 1, cells.count - 1].map((index) => {
    const setup = setUp(region, cells.at(index));
    const { milp, measures } = buildNetwork(setup.region, setup.scenario, options);
    return hashProblem(milp.compile([...measures.values()], "shared"));
  });
}

/** `text` is the study as `packed` gives it. */
export function identityOf(study: Study, text: string): Identity {
  const { region, design: { kind, parameters, ...sampling }, plan, options } = JSON.parse(text);
  const { measuresFile, ...solving } = options;
  const parts = {
    "the command": kind,
    "the case's data or settings": { ...region, boundaries: undefined },
    // Their order sets the order of the cells.
    "what is varied": [parameters].flat().map(Object.entries),
    "the samples or the seed": sampling,
    "the options of the solves": [plan, solving],
    "the measures file": measuresFile ? sha256(readFileSync(measuresFile)) : null,
    [MODELS]: measuresFile ? hashModels(study) : null,
  };
  return Object.fromEntries(
    Object.entries(parts).map(([name, part]) => [name, sha256(JSON.stringify(part, inKeyOrder))]),
  );
}

const MODELS = "what the measures file reads or imports";

/** The parts that differ. The models follow from the others, so they are named only alone. */
export function differences(a: Identity, b: Identity): string[] {
  const names = Object.keys(a).filter((name) => a[name] !== b[name]);
  return names.length > 1 ? names.filter((name) => name !== MODELS) : names;
}

/** A hash of the code that results come from. */
export function codeHash(): string {
  const folders = ["core", "solver", "case/settings", "model", "analysis"];
  return hashSources(
    folders.map((name) => fileURLToPath(new URL(`../../${name}`, import.meta.url))),
  );
}
