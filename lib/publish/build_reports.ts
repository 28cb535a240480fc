/** `deno task report [name]`: builds one of the checkout's reports. */
import { Command, InvalidArgumentError, Option } from "commander";
import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { InputError } from "../core/errors.ts";
import { interruptible, publishReport, runNotebooks } from "./build.ts";
import { BuildError } from "./errors.ts";
import { formatOption } from "./render/formats.ts";
import type { RenderOptions } from "./render/render_report.ts";

const DEFAULT_REPORT = "paper";

interface Flags extends Pick<RenderOptions, "engine" | "format"> {
  workers?: number;
  cache: boolean;
  cold?: boolean;
  only?: string[];
  renderOnly?: boolean;
  render: boolean;
}

const filesIn = (folder: string): string[] => existsSync(folder) ? readdirSync(folder).sort() : [];

function notebooksOf(name: string, only?: string[]): string[] {
  const folder = join("notebooks", name);
  const all = filesIn(folder).filter((file) => /^\d+-.*\.ipynb$/.test(file));
  for (const prefix of only ?? [""]) {
    if (all.some((file) => file.startsWith(prefix))) continue;
    throw new InputError(`${folder} has no notebook named like ${prefix || "01-"}*.ipynb.`);
  }
  return all.filter((file) => only?.some((prefix) => file.startsWith(prefix)) ?? true)
    .map((file) => join(folder, file));
}

async function build(name: string, flags: Flags, signal: AbortSignal): Promise<void> {
  const reports = filesIn("reports").flatMap((file) => file.match(/^([^_].*)\.qmd$/)?.[1] ?? []);
  if (flags.render && !reports.includes(name)) {
    const known = reports.join(", ") || "none";
    throw new InputError(`There is no ${join("reports", name)}.qmd. The reports are: ${known}.`);
  }
  if (!flags.renderOnly) {
    const paths = notebooksOf(name, flags.only);
    await runNotebooks("reports", paths, {
      cacheDir: flags.cache && !flags.cold ? resolve(".cache") : undefined,
      workers: flags.workers,
      partial: flags.only !== undefined,
      signal,
    });
    const skipped = notebooksOf(name).length - paths.length;
    if (skipped > 0) {
      console.error(
        `warning: --only skipped ${skipped} of the notebooks, whose chapters keep their old results. ` +
          "After changing a shared input, such as study.ts or the case, build without --only.",
      );
    }
  }
  if (flags.render) {
    await publishReport("reports", `${name}.qmd`, {
      engine: flags.engine,
      format: flags.format,
      signal,
    });
  }
}

function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a whole number above 0.");
  return Number(text);
}

await new Command("deno task report")
  .description("Run a report's notebooks, then write it to reports/_output.")
  .argument("[name]", "a .qmd file in reports/, without its ending", DEFAULT_REPORT)
  .option("--workers <n>", "the number of solver workers", wholeNumber)
  .option("--no-cache", "solve everything again, and store nothing")
  .option("--cold", "the same as --no-cache")
  .option("--only <prefix...>", "run only the notebooks whose names start so")
  .addOption(new Option("--render-only", "run no notebook").conflicts(["only", "render"]))
  .option("--no-render", "run the notebooks and stop")
  .addOption(
    new Option("--engine <name>", "by default Quarto if it is on PATH")
      .choices(["quarto", "embedded"]),
  )
  .addOption(formatOption())
  .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2))
  .action(async (name: string, flags: Flags) => {
    try {
      await interruptible((signal) => build(name, flags, signal));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(`error: ${error.message}`);
      process.exitCode = error instanceof BuildError ? 1 : 2;
    }
  })
  .parseAsync();
