/** The `medwaste` command. */
import { Command, CommanderError } from "commander";
import { readFileSync } from "node:fs";
import process from "node:process";
import { InfeasibleError, InputError, SolverError, TimeLimitError } from "../core/errors.ts";
import { polarsFault } from "../core/polars_fault.ts";
import { enterUserFolder } from "./user_folder.ts";

/** Each is a module in `commands/` whose `define` fills in its command. */
const COMMANDS = [
  "init",
  "check",
  "estimate",
  "solve",
  "pareto",
  "explain",
  "alternatives",
  "evaluate",
  "sweep",
  "sensitivity",
  "routes",
  "relocate",
  "schedule",
  "prepare",
  "export",
  "report",
  "doc",
];

async function run(args: string[]): Promise<void> {
  const manifest = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const program = new Command("medwaste")
    .version(manifest.version, "-V, --version", "print the version")
    .description("Plan the storage and treatment of infectious medical waste in an outbreak.")
    .showHelpAfterError("(add --help for usage)")
    .exitOverride();
  // Loading only the command that was asked for keeps start-up short.
  const extension = import.meta.url.slice(import.meta.url.lastIndexOf("."));
  const wanted = ["-V", "--version"].includes(args[0]) ? [] : COMMANDS;
  for (const name of COMMANDS.includes(args[0]) ? [args[0]] : wanted) {
    const { define }: { define(command: Command): void } = await import(
      import.meta.resolve(`./commands/${name}${extension}`)
    );
    define(program.command(name));
  }
  await program.parseAsync(args, { from: "user" });
}

function exitStatus(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const expected = [InputError, InfeasibleError, TimeLimitError, SolverError];
  const isExpected = expected.some((kind) => error instanceof kind);
  const message = isExpected ? (error as Error).message : polarsFault(error);
  if (message === undefined) throw error;
  console.error(`error: ${message}`);
  return error instanceof InputError ? 2 : error instanceof InfeasibleError ? 3 : 1;
}

const args = process.argv.slice(2).filter((arg, i) => i > 0 || arg !== "--as-task");
if (process.argv[2] === "--as-task") enterUserFolder(args);
try {
  await run(args);
} catch (error) {
  process.exitCode = exitStatus(error);
}
