/** The legends that a plot's colour, symbol and size scales call for. */
import * as Plot from "@observablehq/plot";
import { ticks } from "d3-array";
import { significant } from "../../core/format.ts";
import { type Legend, type LegendItem, roundSteps } from "../legend.ts";
import { COLORS } from "../theme.ts";
import { flatMarks, render } from "./render.ts";

const RAMP_STEPS = 48;

const plain = (value: unknown): string =>
  value instanceof Date
    ? value.toISOString().slice(0, 10)
    : typeof value === "number"
    ? significant(value, 10)
    : String(value);

/** Makes the labels of values, by a scale's `tickFormat`. */
export function formatter({ tickFormat }: Plot.ScaleOptions): (values: unknown[]) => string[] {
  if (typeof tickFormat === "function") return (values) => values.map(tickFormat).map(String);
  if (!tickFormat) return (values) => values.map(plain);
  // Plot reads formats such as ".0%" only for an axis.
  return (values) =>
    render({ x: { domain: values, type: "point", tickFormat } })
      .querySelectorAll('[aria-label="x-axis tick label"] text').map((node) => node.textContent);
}

function ramp(scale: Plot.Scale, title: string | undefined, asked: Plot.ScaleOptions): Legend {
  const domain = [...scale.domain!];
  const format = formatter(asked);
  if (scale.type === "threshold") {
    const colors = [...scale.range!];
    const at = (i: number) => (i + 1) / colors.length;
    return { title, colors, ticks: format(domain).map((label, i) => ({ at: at(i), label })) };
  }
  const [low, high] = [Number(domain[0]), Number(domain.at(-1))];
  if (low === high) return { title, items: [{ label: format([low])[0], color: scale.apply(low) }] };
  const isLog = /log$/.test(scale.type!) && low > 0;
  const position = (value: number) => isLog ? Math.log10(value) : value;
  const valueAt = (at: number) => isLog ? 10 ** at : at;
  const [from, to] = [position(low), position(high)];
  const colors = Array.from(
    { length: RAMP_STEPS },
    (_, i) => scale.apply(valueAt(from + (to - from) * (i + 0.5) / RAMP_STEPS)),
  );
  const isDate = domain[0] instanceof Date;
  const round = ticks(from, to, typeof asked.ticks === "number" ? asked.ticks : 4)
    .filter((tick) => !isLog || Number.isInteger(tick)).map(valueAt);
  const ends = [low, high].map((end) => isDate ? new Date(end) : Number(end.toPrecision(3)));
  const values = Array.isArray(asked.ticks)
    ? asked.ticks
    : isDate || round.length < 2
    ? ends
    : round;
  const at = (i: number) => Math.min(1, Math.max(0, (position(+values[i]) - from) / (to - from)));
  return { title, colors, ticks: format(values).map((label, i) => ({ at: at(i), label })) };
}

/** Categories that are in `keyed` have their keys already. */
export function scaleLegends(
  plot: Plot.Plot,
  options: Plot.PlotOptions,
  keyed: unknown[],
): Legend[] {
  const [colors, symbols, radii] = (["color", "symbol", "r"] as const).map((name) => {
    const scale = options[name]?.legend === false ? undefined : plot.scale(name);
    return scale?.domain && scale.type !== "identity" ? scale : undefined;
  });
  const marks = flatMarks(options.marks);
  /** As in Plot, a scale of numbers is named after its column. */
  const titleOf = ({ label }: Plot.ScaleOptions, ...channels: string[]): string | undefined =>
    label !== undefined ? label ?? undefined : marks
      .flatMap((mark) => channels.map((name) => mark.channels?.[name]?.value))
      .find((value) => typeof value === "string");
  const keys = (values: unknown[], asked: Plot.ScaleOptions, look: (value: never) => object) => {
    const items = formatter(asked)(values).map((label, i): LegendItem => (
      { label, color: COLORS.ink, ...look(values[i] as never) }
    ));
    return { title: titleOf(asked), items };
  };
  const shape = (value: unknown) => ({ shape: plot.scale("symbol")?.apply(value) });
  const unkeyed = (scale: Plot.Scale) => [...scale.domain!].filter((one) => !keyed.includes(one));
  const { color = {}, symbol = {}, r = {} } = options;
  const legends: Legend[] = [];
  if (colors?.type === "ordinal") {
    // Where the figure's own series are on the scale, their legend has its title.
    const isShared = unkeyed(colors).length < [...colors.domain!].length;
    legends.push(
      keys(
        unkeyed(colors),
        isShared ? { ...color, label: null } : color,
        (one) => ({ color: colors.apply(one), ...shape(one) }),
      ),
    );
    keyed = [...keyed, ...colors.domain!];
  } else if (colors) legends.push(ramp(colors, titleOf(color, "fill", "stroke"), color));
  if (symbols) legends.push(keys(unkeyed(symbols), symbol, shape));
  if (radii) {
    const steps = Array.isArray(r.ticks) ? r.ticks : roundSteps(Math.max(...radii.domain!));
    const size = (value: number) => ({ shape: "circle", hollow: true, size: radii.apply(value) });
    legends.push({ ...keys(steps, r, size), title: titleOf(r, "r") });
  }
  return legends;
}
