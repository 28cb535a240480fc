/** The options that name measures. */
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Limits } from "../model/measure_options.ts";
import { BUILT_IN } from "../model/measures.ts";
import { numberOption, singleOption } from "./options.ts";

export { loadMeasures } from "../model/measures_file.ts";

export interface MeasureFlags {
  measures?: string;
  limit?: Limits;
  objectives?: string[];
}

const NAMES = Object.keys(BUILT_IN).join(", ");

const mostOption = numberOption("a measure and a number, as in risk=4e6", () => true);

function limitOption(text: string, earlier: Limits = {}): Limits {
  const [, name = "", most = ""] = /^(.+)=([^=]*)$/s.exec(text) ?? [];
  const limit = { [name.trim()]: mostOption(most) };
  if (!Object.hasOwn(earlier, name.trim())) return { ...earlier, ...limit };
  throw new InvalidArgumentError(`There is a limit on ${name} already.`);
}

export function withOwnMeasures(command: Command): Command {
  return command.option(
    "--measures <file>",
    "a module that exports `measures` of your own",
    singleOption,
  );
}

export function withLimits(command: Command, scope = ""): Command {
  const help = `the most of a measure to accept${scope}; repeat it for several`;
  return withOwnMeasures(command).option("--limit <measure=most>", help, limitOption);
}

export function withObjectives(command: Command): Command {
  return command.option(
    "--objectives <list>",
    `two or more of ${NAMES} and your own (default: cost,risk)`,
    (
      text: string,
      earlier: string[] = [],
    ) => [...earlier, ...text.split(",").map((name) => name.trim())],
  );
}

export function minimizeOption(): Option {
  const help = `${NAMES} or your own (default: cost); ties are broken by cost, then risk`;
  return new Option("--minimize <measure>", help).argParser(singleOption);
}
