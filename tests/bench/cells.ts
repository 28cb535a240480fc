/** The rows of the tables, and the wording of their cells. */
const ROWS = new RegExp(Deno.env.get("ROWS") ?? "");

export const isAsked = (label) => ROWS.test(label);

/** Shows a row as soon as it is measured, since a later one may take long, or fail. */
export function shown(row) {
  console.error(row.join(" | "));
  return row;
}

export const seconds = (run) => run.failure ?? `${run.seconds.toFixed(2)} s`;
export const cpu = (run) => run.failure ?? `${run.cpuSeconds.toFixed(2)} s`;
export const memory = (run) => run.failure ? "" : `${run.megabytes.toFixed(0)} MB`;
export const usage = (run) => [cpu(run), run.failure ? "" : seconds(run), memory(run)];
export const provenGap = ({ gap }) => gap === null ? "none" : `${+(100 * gap).toPrecision(2)}%`;
export const factor = (value) => `${value.toFixed(value < 2 ? 2 : 1)}×`;
export const ratio = (a, b) => factor(a.seconds / b.seconds);
export const verdict = (isMet) => isMet === undefined ? "unknown" : isMet ? "yes" : "NO";
