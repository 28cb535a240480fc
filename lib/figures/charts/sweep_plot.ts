/** Results against a parameter, with infeasible settings shown rather than skipped. */
import * as Plot from "@observablehq/plot";
import { InputError } from "../../core/errors.ts";
import { counted, significant } from "../../core/format.ts";
import { isRecord, unexpected } from "../../core/options.ts";
import { measureAssumptions, measureTitle, UNTREATED_NOTE } from "../../model/measure_labels.ts";
import type { Figure } from "../figure.ts";
import type { LegendItem } from "../legend.ts";
import { CHART_KEYS, type FigureOptions, forPanel, holdsCase, settled } from "../options.ts";
import { panelGrid } from "../panels.ts";
import { expectColumn, rowsOf, type Table } from "../plot/render.ts";
import { restyled, seriesStyles, TIME_LIMIT_KEY } from "../plot/series.ts";
import { shorten } from "../text.ts";
import { COLORS, FONT_SIZE } from "../theme.ts";
import { numberAxis } from "./axes.ts";
import { type ChartOptions, drawChart } from "./chart.ts";

type Row = Record<string, unknown>;

/** Columns alone, or as the `value` among Plot's options for their scale. */
type Columns<Names> = Names | Plot.ScaleOptions & { value: Names };

export interface SweepPlotOptions extends Omit<FigureOptions, "x" | "y"> {
  /** The parameter's column. Numbers are joined by lines; names keep the rows' order. */
  x: Columns<string>;
  /** The result's column, or several for a panel each. */
  y: Columns<string | string[]>;
  /** A column whose values each get a line. */
  series?: string;
  /** Titles by column, with the unit in brackets: `{ time_limit_hours: "Time limit (h)" }`. */
  labels?: Record<string, string>;
  currency?: string;
  /** Starts the y axis at zero. */
  zero?: boolean;
}

/** With `x` and `y` as Plot has them. */
type Options = Omit<SweepPlotOptions, "x" | "y"> & ChartOptions;

interface Cell {
  x: number | string;
  /** NaN where there is no result, which breaks the line. */
  y: number;
  series: string;
  status: unknown;
}

/** The height of one series' row of crosses, above the values. */
const STRIP = 9;

const isNumber = (value: unknown): boolean => ["number", "bigint"].includes(typeof value);
const shown = (value: unknown): string =>
  isNumber(value) ? significant(Number(value), 10) : String(value);

function titleOf(column: string, { labels = {}, currency }: Options): string {
  const titles: Record<string, string> = {
    untreated_kg: "Untreated waste (kg/day)",
    waste_kg: "Waste (kg/day)",
    time_limit_hours: "Time limit (hours)",
    ...labels,
  };
  return Object.hasOwn(titles, column) ? titles[column] : measureTitle(column, currency);
}

const withoutUnit = (title: string): string => title.replace(/\s*\([^()]*\)$/, "");

function cellsOf(rows: Row[], x: string, y: string, series?: string): Cell[] {
  const isNumeric = rows.every((row) => isNumber(row[x]));
  const seen = new Set<string>();
  return rows.map((row): Cell => {
    const name = series ? shown(row[series]) : "";
    if (seen.size === seen.add(JSON.stringify([name, String(row[x])])).size) {
      throw new InputError(
        `Two rows have ${x} = ${shown(row[x])}${series ? ` and ${series} = ${name}` : ""}. ` +
          "Filter the rows, or name the column that tells them apart as `series`.",
      );
    }
    if (!isNumber(row[y] ?? NaN)) {
      throw new InputError(`Column "${y}" must hold numbers, but holds "${row[y]}".`);
    }
    return {
      x: isNumeric ? Number(row[x]) : shown(row[x]),
      y: row.status === "infeasible" ? NaN : Number(row[y] ?? NaN),
      series: name,
      status: row.status,
    };
  });
}

/** Shades the top of the frame, so that a cross there is not read as a value. */
function band(height: number): Plot.Markish {
  return Plot.frame({
    fill: "#e8eaed",
    render: (index, scales, values, size, context, next) =>
      next!(index, scales, values, {
        ...size,
        marginBottom: size.height - size.marginTop - height,
      }, context),
  });
}

function chart(rows: Row[], x: string, y: string, { zero, ...options }: Options): Figure {
  const cells = cellsOf(rows, x, y, options.series);
  const styles = restyled(seriesStyles([...new Set(cells.map((cell) => cell.series))]), options);
  const solved = cells.filter((cell) => Number.isFinite(cell.y));
  const failed = cells.filter((cell) => !Number.isFinite(cell.y));
  const failing = [...new Set(failed.map((cell) => cell.series))];
  const xs = [...new Set(cells.map((cell) => cell.x))];
  const numbers = xs.filter((x) => typeof x === "number").sort((a, b) => a - b);
  const [xTitle, yTitle] = [titleOf(x, options), titleOf(y, options)];
  const values = solved.map((cell) => cell.y).sort((a, b) => a - b);

  const marks = styles.map(({ label, color, shape }) => {
    const own = (list: Cell[]) => list.filter((cell) => cell.series === label);
    const xy = { x: "x", y: "y" };
    const line = own(cells).sort((a, b) => Number(a.x) - Number(b.x));
    return [
      numbers.length ? Plot.line(line, { ...xy, stroke: color }) : null,
      Plot.dot(own(solved), {
        ...xy,
        symbol: shape,
        stroke: color,
        strokeWidth: 1,
        fill: (cell: Cell) => cell.status === "time_limit" ? COLORS.paper : color,
      }),
      ...[true, false].map((proven) =>
        Plot.text(own(failed).filter((cell) => (cell.status === "infeasible") === proven), {
          x: "x",
          text: () => proven ? "×" : "?",
          frameAnchor: "top",
          lineAnchor: "middle",
          dy: 8 + STRIP * failing.indexOf(label),
          fill: color,
          fontSize: proven ? 16 : FONT_SIZE.small,
          fontWeight: 600,
        })
      ),
    ];
  });

  const infeasible = failed.filter((cell) => cell.status === "infeasible").length;
  const keys: LegendItem[] = [
    ...infeasible ? [{ label: "Infeasible", color: COLORS.ink, shape: "times" } as const] : [],
    ...solved.some((cell) => cell.status === "time_limit") ? [TIME_LIMIT_KEY] : [],
  ];
  const alt = [
    `${yTitle} against ${xTitle}`,
    options.series ? `, for ${styles.length} series. ` : ". ",
    values.length
      ? `Values run from ${significant(values[0], 4)} to ${significant(values.at(-1)!, 4)}.`
      : "No setting has a result.",
    infeasible ? ` Infeasible: ${infeasible} of ${counted(cells.length, "setting")}.` : "",
  ].join("");
  // With few settings, each gets its tick: 12, 24, 36 reads better than 10, 20, 30.
  const axis = numberAxis(xTitle, numbers);
  const ticks = numbers.length <= 10 ? numbers : undefined;
  const tickFormat = ticks && shown;
  return drawChart({
    x: numbers.length ? { ...axis, nice: false, inset: 10, ticks, tickFormat } : {
      type: "point",
      domain: xs,
      label: xTitle,
      grid: true,
      tickFormat: (name: string) => shorten(name, 110, FONT_SIZE.normal),
    },
    y: {
      ...numberAxis(yTitle, values, { zero }),
      ...values.length ? {} : { ticks: [] },
      insetBottom: 8,
      insetTop: 8 + (failing.length && failing.length * STRIP + 8),
    },
    marks: [
      failing.length ? band(failing.length * STRIP + 7) : null,
      Plot.frame({ stroke: COLORS.grey }),
      ...marks,
    ],
    alt,
    notes: [failed.length > infeasible ? "? marks a setting without a result." : ""],
    series: styles,
    legends: [
      ...options.series ? [{ title: titleOf(options.series, options), items: styles }] : [],
      { items: keys },
    ],
  }, options);
}

function split<Names>(name: string, given: Columns<Names>): [Names, Plot.ScaleOptions] {
  const { value, ...scale } = isRecord(given) ? given : { value: given };
  const names = [value].flat();
  if (names.length && names.every((one) => typeof one === "string")) return [value as Names, scale];
  throw unexpected(name, `a column's name, or { value: "cost", … } with Plot's options`, given);
}

/** Plots a sweep's rows or DataFrame. A row whose `status` is "infeasible" shows as a cross. */
export function sweepPlot(table: Table, given: SweepPlotOptions): Figure {
  const rows = rowsOf(table, "sweepPlot");
  const [[x, xScale], [y, yScale]] = [split("x", given?.x), split("y", given?.y)];
  const known = ["series", "labels", "currency", ...CHART_KEYS];
  const options: Options = settled("sweepPlot", { ...given, x: xScale, y: yScale }, known);
  const results = [y].flat();
  if (!rows.length) throw new InputError("sweepPlot was given no rows.");
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  for (const column of [x, ...results, options.series ?? x]) expectColumn(column, columns);
  // Only a case that was spread into the options can say what its measures assume.
  const assumed = holdsCase(given) ? measureAssumptions(given, results) : [];
  const stays = results.includes("emissions") && rows.some((row) => Number(row.untreated_kg) > 0);
  options.assumptions = [...given.assumptions ?? [], ...assumed, ...stays ? [UNTREATED_NOTE] : []];
  if (results.length === 1) return chart(rows, x, results[0], options);
  const isWide = !rows.every((row) => isNumber(row[x])) && new Set(rows.map((r) => r[x])).size > 8;
  return panelGrid(
    results.map((result) => ({
      title: withoutUnit(titleOf(result, options)),
      figure: (width) => chart(rows, x, result, forPanel(options, width)),
    })),
    { ...options, columns: isWide ? 1 : undefined },
  );
}
