/** A whole build: the notebooks in order, then the report. */
import { existsSync } from "node:fs";
import { basename, dirname, relative } from "node:path";
import process from "node:process";
import { BuildError } from "./errors.ts";
import { listBuiltReports } from "./render/built_reports.ts";
import { type RenderOptions, renderReport, type RenderResult } from "./render/render_report.ts";
import { type Kernel, startKernel } from "./run/kernel.ts";
import { runNotebook } from "./run/run_notebook.ts";
import { setAside } from "./save/saved.ts";
import { openTerminal } from "./terminal.ts";

export interface NotebookOptions {
  /** Where solves are cached. Without it, nothing is. */
  cacheDir?: string;
  workers?: number;
  /** Keeps what the folder's other notebooks saved, when only some of them are run. */
  partial?: boolean;
  signal?: AbortSignal;
}

const secondsSince = (start: number): string => `${((Date.now() - start) / 1000).toFixed(1)} s`;

/**
 * Runs notebooks that save into the Quarto project at `project`, with progress on standard error.
 * What their folder saved before is cleared first, and put back if one of them fails.
 */
export async function runNotebooks(
  project: string,
  paths: string[],
  { cacheDir, workers, partial, signal }: NotebookOptions = {},
): Promise<void> {
  const terminal = openTerminal();
  const env = {
    MEDWASTE_CACHE: cacheDir ?? "",
    MEDWASTE_BUILD: partial ? "" : "1",
    ...workers === undefined ? {} : { MEDWASTE_WORKERS: String(workers) },
  };
  const folders = partial ? [] : [...new Set(paths.map((path) => dirname(path)))];
  const restorers = folders.map((folder) => setAside(project, folder));
  const start = (path: string) => startKernel(dirname(path), env, signal);
  let ahead: Promise<Kernel> | undefined;
  try {
    for (const [i, path] of paths.entries()) {
      const began = Date.now();
      const kernel = ahead ?? start(path);
      // The next kernel starts up while this one works.
      ahead = paths[i + 1] ? kernel.then(() => start(paths[i + 1])) : undefined;
      ahead?.catch(() => {}); // Its own notebook will report the failure.
      const step = `[${i + 1}/${paths.length}] ${basename(path)}`;
      if (process.stderr.isTTY) terminal.progress(step);
      await runNotebook(path, {
        kernel,
        signal,
        onProgress: (text) => terminal.progress(`${step}: ${text}`),
        onWarning: (text) => terminal.say(`${step}: ${text.trimEnd()}`),
      });
      terminal.say(`${step} ran in ${secondsSince(began)}`);
    }
  } catch (error) {
    terminal.say("The build stopped.");
    await ahead?.then((kernel) => kernel.stop(), () => {});
    for (const restore of restorers) restore();
    throw error;
  } finally {
    if (existsSync(project)) listBuiltReports(project);
  }
}

/** Renders a report, and says on standard error with what, where to, and what to beware of. */
export async function publishReport(
  project: string,
  qmdName: string,
  options: RenderOptions = {},
): Promise<RenderResult> {
  const terminal = openTerminal();
  const start = Date.now();
  const result = await renderReport(project, qmdName, options);
  for (const warning of result.warnings) terminal.say(`warning: ${warning}`);
  terminal.say(`Rendered ${qmdName} with ${result.engine} in ${secondsSince(start)}`);
  for (const path of Object.values(result.paths)) terminal.say(`  ${relative(".", path)}`);
  return result;
}

/** Runs `build` with a signal that Ctrl-C aborts, so that it can tidy up before the process ends. */
export async function interruptible<Result>(
  build: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const interrupt = () => controller.abort(new BuildError("Interrupted."));
  const names = process.platform === "win32" ? ["SIGINT"] as const : ["SIGINT", "SIGTERM"] as const;
  for (const name of names) Deno.addSignalListener(name, interrupt);
  try {
    return await build(controller.signal);
  } finally {
    for (const name of names) Deno.removeSignalListener(name, interrupt);
  }
}
