/** The arguments and options that several commands share. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { loadCase } from "../case/load.ts";
import { withSettings } from "../case/settings/settings.ts";
import type { Case, Rules } from "../case/types.ts";
import type { SolveOptions } from "../solver/options.ts";
import { cancelSolves } from "../solver/pool/calls.ts";
import { configureSolver, warmUpWorkers } from "../solver/pool/dispatch.ts";

export interface SolvingFlags {
  rules?: Rules;
  gap?: number;
  timeLimit?: number;
  workers?: number;
  json?: boolean;
}

/** Parses an option's value as a plain decimal number that passes `test`. */
export function numberOption(
  expected: string,
  test: (value: number) => boolean,
): (text: string) => number {
  return (text) => {
    const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
    if (Number.isFinite(value) && test(value)) return value;
    throw new InvalidArgumentError(`Expected ${expected}.`);
  };
}

export function wholeOption(least: number): (text: string) => number {
  return numberOption(
    `a whole number of at least ${least}`,
    (value) => Number.isInteger(value) && value >= least,
  );
}

export const nonNegativeOption = numberOption(
  "a number of 0 or more, without separators",
  (value) => value >= 0,
);

/** Gathers the values of an option that may be repeated. */
export function repeatedOption(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** Refuses a second value, which would otherwise replace the first without a word. */
export function singleOption(text: string, earlier?: string): string {
  if (earlier === undefined) return text;
  throw new InvalidArgumentError(`This command takes only one, and "${earlier}" came first.`);
}

/** Adds `<case>` and `--json`. */
export function withCase(command: Command): Command {
  return command
    .argument("<case>", "a case: its folder, or one workbook")
    .option("--json", "print one JSON value, and nothing else");
}

/** Adds `<case>`, `--json`, and the options of every command that solves. */
export function withSolving(command: Command, defaultGap = "1e-6"): Command {
  return withCase(command)
    .addOption(
      new Option("--rules <rules>", "override the case's rules").choices(["paper", "strict"]),
    )
    .option(
      "--gap <fraction>",
      `the relative gap to prove (default: ${defaultGap})`,
      numberOption("a fraction from 0 to below 1, such as 1e-4", (gap) => gap >= 0 && gap < 1),
    )
    .option(
      "--time-limit <seconds>",
      "stop each solve after this long, and keep its best plan",
      numberOption("a number of seconds above 0", (seconds) => seconds > 0),
    )
    .option("--workers <count>", "solves at a time (default: one a core)", wholeOption(1));
}

/** Starts the workers, and loads the case under the rules asked for. No stored result is read. */
export async function prepareSolving(
  path: string,
  { rules, gap, timeLimit, workers }: SolvingFlags,
): Promise<{ region: Case; options: SolveOptions }> {
  configureSolver({ workers, cacheDir: null });
  warmUpWorkers();
  const region = await loadCase(path);
  // Ctrl-C would otherwise leave the progress bar standing, as if the work went on.
  Deno.addSignalListener("SIGINT", () => {
    cancelSolves();
    Deno.exit(130);
  });
  return {
    region: rules ? withSettings(region, { rules }) : region,
    options: { gap, timeLimitSeconds: timeLimit },
  };
}
