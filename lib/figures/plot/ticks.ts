/** Ticks for log, symlog and pow axes. Plot's are crowded, sparse or blank on many ranges. */
import * as Plot from "@observablehq/plot";
import { range, ticks as evenTicks } from "d3-array";
import { significant } from "../../core/format.ts";
import { textWidth } from "../text.ts";
import { FONT_SIZE } from "../theme.ts";
import { flatMarks } from "./render.ts";
import { formatter } from "./scale_legends.ts";

type Axis = NonNullable<Plot.PlotOptions["x"]>;

/** In full, short of a size at which the zeros cannot be counted. */
function whole(tick: number): string {
  const size = Math.abs(tick);
  const isExtreme = size >= 1e13 || (size > 0 && size < 1e-6);
  return (isExtreme ? tick.toExponential() : significant(tick, 12)).replaceAll("-", "−");
}

/** The axis with the roundest ticks that cover its `scale`, unless it lists its own. */
export function withTicks(name: "x" | "y", scale: Plot.Scale | undefined, axis: Axis = {}): Axis {
  if (!scale?.type || !/log|pow|sqrt/.test(scale.type)) return axis;
  const tickFormat = axis.tickFormat === undefined ? whole : axis.tickFormat;
  const count = axis.ticks ?? (axis.interval ? null : 0);
  if (typeof count !== "number" || axis.ticks === 0) return { ...axis, tickFormat };
  const ends = [...scale.domain!] as number[];
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const length = Math.abs(scale.apply(high) - scale.apply(low));
  const at = (tick: number): number => Math.abs(scale.apply(tick) - scale.apply(low));
  const asked = count ? length / count / 1.5 : axis.tickSpacing ? axis.tickSpacing / 2 : 0;
  const room = (tick: number): number =>
    Math.max(asked, name === "y" ? 18 : textWidth(whole(tick), FONT_SIZE.normal) + 10);
  const spaced = (ladder: number[]): number[] =>
    ladder.filter((tick) => tick >= low && tick <= high).reduce<number[]>((kept, tick) => {
      const isFree = kept.every((k) => Math.abs(at(k) - at(tick)) >= (room(k) + room(tick)) / 2);
      return isFree ? [...kept, tick] : kept;
    }, []).sort((a, b) => a - b);
  const widestGap = (ticks: number[]): number =>
    Math.max(...[...ticks, high].map((tick, i) => at(tick) - at(ticks[i - 1] ?? low)));

  const sizes = [low, high].map(Math.abs);
  const top = Math.floor(Math.log10(Math.max(...sizes)));
  const bottom = low * high > 0 ? Math.floor(Math.log10(Math.min(...sizes))) : top - 20;
  const base = scale.base ?? 10;
  const times = (m: number): number[] =>
    range(top, bottom - 1, -1).flatMap((power) => [+`${m}e${power}`, -`${m}e${power}`]);
  const powers = base === 10
    ? times(1)
    : range(Math.floor(Math.log(high) / Math.log(base)) + 1, -64, -1).map((n) => base ** n);
  const decades = [[0, ...powers], [0, ...times(1), ...times(5), ...times(2)]];
  const even = [5, 10, 20].map((n) => evenTicks(low, high, n));
  const ladders = (/log/.test(scale.type) ? [...decades, ...even] : [...even, ...decades])
    .map(spaced);
  const ticks = ladders.find((one) => one.length >= 3 && widestGap(one) <= length * 0.36) ??
    ladders.reduce((best, one) => widestGap(one) < widestGap(best) ? one : best);
  return { ...axis, tickFormat, ticks: ticks.length ? ticks : [low] };
}

const AXIS_KEYS = ["tickSize", "tickPadding", "tickRotate", "fontVariant", "labelAnchor"]
  .concat("labelArrow", "labelOffset", "label", "ariaLabel", "ariaDescription");

/** Plot blanks most labels of a log scale, whatever their format, unless the axis is a mark. */
export function withLogLabels(options: Plot.PlotOptions): Plot.PlotOptions {
  for (const name of ["x", "y"] as const) {
    const scale = options[name] ?? {};
    const { type, ticks, axis = true, tickFormat } = scale;
    const marks = flatMarks(options.marks);
    if (type !== "log" || !axis || !tickFormat || !Array.isArray(ticks)) continue;
    if (marks.some(({ ariaLabel }) => ariaLabel?.startsWith(`${name}-axis`))) continue;
    const sides = name === "x" ? ["bottom", "top"] as const : ["left", "right"] as const;
    const axisMark: (ticks: Plot.Data, options: Plot.AxisOptions) => Plot.Markish = name === "x"
      ? Plot.axisX
      : Plot.axisY;
    const labels = formatter(scale)(ticks);
    const looks = Object.entries(scale).filter(([key]) => AXIS_KEYS.includes(key));
    const axes = (axis === "both" ? sides : [axis === true ? sides[0] : axis]).map((anchor) => [
      axisMark(ticks, {
        ...Object.fromEntries(looks),
        anchor,
        text: (_: number, i: number) => labels[i],
      }),
      scale.line ? Plot.frame({ anchor }) : null,
    ]);
    options = { ...options, [name]: { ...scale, axis: null }, marks: [axes, marks] };
  }
  return options;
}
