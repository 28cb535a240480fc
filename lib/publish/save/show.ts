/** Output in a notebook cell. */
import { inNotebook } from "../../solver/pool/notebook.ts";

/** The kernel can report a cell finished before its output is sent, and clients then drop it. */
const FLUSH_MS = 20;

async function display(value: unknown, raw: boolean): Promise<void> {
  if (!inNotebook()) return;
  await Deno.jupyter.display(value, { raw });
  await new Promise((resolve) => setTimeout(resolve, FLUSH_MS));
}

/** Shows one output, given in several media types. Does nothing outside a notebook. */
export function showMedia(bundle: Record<string, string>): Promise<void> {
  return display(bundle, true);
}

/**
 * Shows figures, DataFrames, Markdown or plain values in the current cell, and waits until they
 * have been sent. Does nothing outside a notebook.
 */
export async function show(...values: unknown[]): Promise<void> {
  for (const value of values) {
    // Not the `in` operator, which a DataFrame answers only for its columns.
    if (Object(value)[Symbol.for("Jupyter.display")]) await display(value, false);
    else {
      const text = typeof value === "string" ? value : Deno.inspect(value, { depth: 6 });
      await showMedia({ "text/plain": text });
    }
  }
}
