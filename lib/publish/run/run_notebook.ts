/** Runs a notebook from top to bottom in a fresh Deno kernel, with no Python. */
import { dirname } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { BuildError } from "../errors.ts";
import { readText } from "../files.ts";
import { type Content, type Kernel, type Message, startKernel } from "./kernel.ts";

export interface RunOptions {
  /** Added to the kernel's environment. */
  env?: Record<string, string>;
  /** Gets each new state of a display that updates itself, such as the solver's progress. */
  onProgress?(text: string): void;
  /** Gets what the cells write to standard error. */
  onWarning?(text: string): void;
  signal?: AbortSignal;
  /** A kernel that was started ahead, in place of a new one. It is stopped afterwards. */
  kernel?: Promise<Kernel>;
}

export interface CellRun {
  /** The cell's place in the notebook, from 1, counting Markdown cells too. */
  number: number;
  code: string;
  outputs: Message[];
}

const OUTPUT_TYPES = ["stream", "display_data", "execute_result", "error"];

const WAIT = "await new Promise((done) => setTimeout(done, 25))";
/** A timer that a cell left printing would never give a lull. */
const MOST_WAITS = 200;

/** The kernel ignores a failed call that was not awaited. In a build it must not pass unseen. */
const REPORT_REJECTIONS = `addEventListener("unhandledrejection", ({ reason }) =>
  void Deno.jupyter.broadcast("error", { ename: "Not awaited", evalue: String(reason) }))`;

function readCells(path: string): CellRun[] {
  try {
    const cells: { cell_type: string; source: string | string[] }[] =
      JSON.parse(readText(path)).cells;
    return cells.flatMap(({ cell_type, source }, i) => {
      const code = [source].flat().join("");
      return cell_type === "code" && code.trim() ? [{ number: i + 1, code, outputs: [] }] : [];
    });
  } catch (error) {
    throw new Error(`It cannot be read as a notebook: ${(error as Error).message}`);
  }
}

const firstLine = (code: string): string => code.trim().split("\n")[0].slice(0, 100);

function describeError({ ename, evalue, traceback = [] }: Content): string {
  // This is all that the kernel says of code that it cannot parse.
  if (evalue === "Execution failed") {
    return "The cell does not parse. Paste it into a .ts file, and `deno fmt` will say where.";
  }
  const places = traceback.flatMap((entry) => stripVTControlCharacters(entry).split("\n"))
    .filter((line) => /^\s+at .*file:/.test(line));
  return [`${ename}: ${evalue}`, ...places.slice(0, 4)].join("\n");
}

/** Returns each code cell's outputs. The notebook's file is not changed. */
export async function runNotebook(path: string, options: RunOptions = {}): Promise<CellRun[]> {
  const cells: CellRun[] = [];
  let current: CellRun | undefined;
  let kernel: Kernel | undefined;
  let received = 0;

  function receive(cell: CellRun, message: Message): void {
    const { name, text, transient, data } = message.content;
    if (transient?.display_id) options.onProgress?.(String(data?.["text/plain"] ?? ""));
    if (message.type === "stream" && name === "stderr") options.onWarning?.(text ?? "");
    if (!OUTPUT_TYPES.includes(message.type)) return;
    cell.outputs.push(message);
    received++;
  }

  /** An error can come late too, so every cell so far is looked at again. */
  function throwAnyError(): void {
    for (const cell of cells) {
      const error = cell.outputs.find((output) => output.type === "error");
      if (!error) continue;
      current = cell;
      throw new Error(describeError(error.content));
    }
  }

  try {
    kernel = await (options.kernel ?? startKernel(dirname(path), options.env, options.signal));
    cells.push(...readCells(path));
    await kernel.execute(REPORT_REJECTIONS, () => {});
    for (const cell of cells) {
      current = cell;
      const reply = await kernel.execute(cell.code, (message) => receive(cell, message));
      throwAnyError();
      if (reply.status !== "ok") throw new Error(describeError(reply));
    }
    // The kernel may send an output after saying that its cell is done, so wait for a lull.
    for (let round = 0, seen = -1; seen < received && round < MOST_WAITS; round++) {
      seen = received;
      await kernel.execute(WAIT, (message) => current && receive(current, message));
    }
    throwAnyError();
    return cells;
  } catch (error) {
    options.signal?.throwIfAborted();
    const where = current ? `, cell ${current.number} (${firstLine(current.code)})` : "";
    throw new BuildError(`${path}${where} failed:\n${(error as Error).message}`);
  } finally {
    await kernel?.stop();
  }
}
