/** Sobol's indices as bars with their intervals: a panel for each measure. */
import * as Plot from "@observablehq/plot";
import { max, min } from "d3-array";
import { areTooFew } from "../../analysis/sensitivity/indices.ts";
import type { Sensitivity } from "../../analysis/sensitivity/sensitivity.ts";
import type { IndexRow, Summary } from "../../analysis/sensitivity/summary.ts";
import { InputError } from "../../core/errors.ts";
import { amount, counted, listed, sentenceCase } from "../../core/format.ts";
import { expectOneOf, unexpected } from "../../core/options.ts";
import type { Figure } from "../figure.ts";
import { CHART_KEYS, type FigureOptions, settled } from "../options.ts";
import { rowsOf } from "../plot/render.ts";
import { restyled } from "../plot/series.ts";
import { shortenApart } from "../text.ts";
import { COLORS, FONT_SIZE } from "../theme.ts";
import { drawChart } from "./chart.ts";

export interface SensitivityPlotOptions extends FigureOptions {
  /** Those to show, in order. By default all that vary. */
  measures?: string[];
  /** Names for parameters and measures: `{ "mobile.cost_per_kg": "Mobile treatment" }`. */
  labels?: Record<string, string>;
}

const INDICES = [
  { label: "Alone (first index)", color: COLORS.blue, index: "first" },
  { label: "With other inputs (total index)", color: COLORS.orange, index: "total" },
] as const;

const ROW = 24;
/** A share is from 0 to 1, so the axis follows a wild estimate only this far. */
const [LEAST, MOST] = [-0.25, 1.25];

/** Plots what `sensitivity` gives, or its command's JSON. The weightiest parameter comes first. */
export function sensitivityPlot(
  result: Sensitivity | Summary,
  given: SensitivityPlotOptions = {},
): Figure {
  const options = settled("sensitivityPlot", given, ["measures", "labels", ...CHART_KEYS]);
  if (!result?.indices) throw unexpected("sensitivityPlot", "the result of sensitivity", result);
  const all = rowsOf(result.indices, "sensitivityPlot") as unknown as IndexRow[];
  const known = all.filter(({ total }) => total !== null);
  const varying = [...new Set(known.map(({ measure }) => measure))];
  if (varying.length === 0) {
    throw new InputError(`There is nothing to plot. ${result.notes.join(" ")}`);
  }
  const { measures = varying, labels = {} } = options;
  if (!Array.isArray(measures) || !measures.length) {
    throw unexpected("measures", "a list", measures);
  }
  measures.forEach((measure) => expectOneOf("measures", measure, varying));
  const names = [...new Set(all.flatMap(({ parameter, measure }) => [parameter, measure]))];
  Object.keys(labels).forEach((name) => expectOneOf("labels", name, names));

  const rows = known.filter(({ measure }) => measures.includes(measure));
  const ranked = rows.toSorted((a, b) => b.total! - a.total!);
  const thin = all.filter((row) =>
    measures.includes(row.measure) && areTooFew(row.samples, result.samples)
  );
  const domain = [...new Set([...ranked, ...thin].map(({ parameter }) => parameter))];
  const titles = domain.map((name) => labels[name] ?? name);
  const ticks = shortenApart(titles, options.width * 0.35, FONT_SIZE.normal);
  const titleOf = (measure: string): string => labels[measure] ?? sentenceCase(measure);
  const series = restyled([...INDICES], options);
  const place = { y: "parameter", fx: "measure" };
  const leaders = measures.map((name) => {
    const { parameter, total } = ranked.find(({ measure }) => measure === name)!;
    return `${labels[parameter] ?? parameter} for ${name} (${amount(total!, 2)})`;
  });
  const ends = rows.flatMap((
    row,
  ) => [row.first_low, row.first_high, row.total_high, row.total, row.first]);
  const shown = (share: number): number =>
    options.x?.domain ? share : Math.max(LEAST, Math.min(MOST, share));
  const isCut = (share: number | null): boolean => share !== null && shown(share) !== share;

  return drawChart({
    height: domain.length * ROW + 70,
    x: {
      label: "Share of the variance",
      grid: true,
      values: [Math.min(0, min(ends, Number)!), Math.max(1, max(ends, Number)!)].map(shown),
      ticks: measures.length > 2 ? [0, 0.5, 1] : [0, 0.25, 0.5, 0.75, 1],
      tickFormat: (share: number): string => `${share}`,
    },
    y: {
      type: "band",
      domain,
      label: null,
      tickSize: 0,
      padding: 0.25,
      tickFormat: (name: string): string => ticks[domain.indexOf(name)] ?? name,
    },
    marks: [
      series.map(({ color, index }, i) => {
        const half = 0.375 * ROW;
        const line = { ...place, dy: (i - 0.5) * half };
        const [low, high] = [`${index}_low`, `${index}_high`] as const;
        const at = (key: typeof index | typeof low | typeof high) => (row: IndexRow): number =>
          shown(row[key] ?? NaN);
        return [
          Plot.barX(rows, {
            ...place,
            x: at(index),
            fill: color,
            [i ? "insetTop" : "insetBottom"]: half,
          }),
          Plot.ruleY(rows, { ...line, x1: at(low), x2: at(high), stroke: COLORS.ink }),
          [low, high].map((end) =>
            Plot.dot(rows.filter((row) => isCut(row[end])), {
              ...line,
              x: at(end),
              symbol: "triangle",
              rotate: (row: IndexRow): number => 90 * Math.sign(row[end]!),
              r: 2.2,
              fill: COLORS.ink,
            })
          ),
        ];
      }),
      Plot.ruleX([0], { stroke: COLORS.grey }),
      Plot.text(thin, {
        ...place,
        x: () => 0,
        text: () => "too few",
        textAnchor: "start",
        dx: 3,
        fontSize: FONT_SIZE.small,
      }),
    ],
    series,
    legends: [{ items: series }],
    notes: [
      `Sobol's indices from ${
        counted(result.samples, "sample")
      }. Lines are 95% bootstrap intervals.`,
      ends.some(isCut)
        ? "An arrowhead marks an interval that runs past the axis, as its bar may."
        : "",
      ...result.notes,
    ],
    assumptions: result.assumptions,
    alt: `Sobol's indices. The largest total index is that of ${listed(leaders)}.`,
  }, {
    ...options,
    fx: { domain: measures, label: null, tickFormat: titleOf, padding: 0.08, ...options.fx },
  });
}
