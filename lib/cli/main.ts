/** The `medwaste` command. */
import { Command, CommanderError } from "commander";
import process from "node:process";
import { InfeasibleError, InputError, SolverError, TimeLimitError } from "../core/errors.ts";

/** Each is a module in `commands/` whose `define` fills in its command. */
const COMMANDS = [
  "init",
  "check",
  "estimate",
  "solve",
  "pareto",
  "relocate",
  "schedule",
  "prepare",
  "export",
  "report",
];

async function run(args: string[]): Promise<void> {
  const program = new Command("medwaste")
    .description("Plan the storage and treatment of infectious medical waste in an outbreak.")
    .showHelpAfterError("(add --help for usage)")
    .exitOverride();
  // Loading only the command that was asked for keeps start-up short.
  const extension = import.meta.url.slice(import.meta.url.lastIndexOf("."));
  for (const name of COMMANDS.includes(args[0]) ? [args[0]] : COMMANDS) {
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
  if (!expected.some((kind) => error instanceof kind)) throw error;
  console.error(`error: ${(error as Error).message}`);
  return error instanceof InputError ? 2 : error instanceof InfeasibleError ? 3 : 1;
}

// `deno task` moves to the project's folder, but paths are relative to where the user stands.
// An INIT_CWD inherited from some other task runner says nothing about that.
const userFolder = process.env.INIT_CWD;
if (userFolder && process.argv[2] === "--as-task") process.chdir(userFolder);
const args = process.argv.slice(2).filter((arg, i) => i > 0 || arg !== "--as-task");
try {
  await run(args);
} catch (error) {
  process.exitCode = exitStatus(error);
}
