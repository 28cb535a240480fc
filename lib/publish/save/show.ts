/** Output in a notebook cell. */
import { stoppable } from "../../solver/pool/calls.ts";
import { FLUSH_MS, inNotebook, onCellEnd } from "../../solver/pool/notebook.ts";
import { DISPLAY, summaryOf } from "../display/display.ts";

// A result that is left at the end of a cell shows as it does in `show`.
onCellEnd(async (value) => {
  const summary = await summaryOf(value);
  return summary ? { [DISPLAY]: () => summary } : value;
});

async function display(value: unknown, raw: boolean): Promise<void> {
  if (!inNotebook()) return;
  await Deno.jupyter.display(value, { raw });
  await stoppable(() => new Promise((resolve) => setTimeout(resolve, FLUSH_MS)));
}

/** Shows one output, given in several media types. Does nothing outside a notebook. */
export function showMedia(bundle: Record<string, string>): Promise<void> {
  return display(bundle, true);
}

/**
 * Shows results, figures, DataFrames, Markdown or plain values in the current cell, and waits until
 * they have been sent. Does nothing outside a notebook.
 */
export async function show(...values: unknown[]): Promise<void> {
  for (const value of inNotebook() ? values : []) {
    const summary = await stoppable(() => summaryOf(value));
    if (summary) await showMedia(summary);
    else if (Object(value)[DISPLAY]) await display(value, false);
    else {
      const text = typeof value === "string" ? value : Deno.inspect(value, { depth: 6 });
      await showMedia({ "text/plain": text });
    }
  }
}
