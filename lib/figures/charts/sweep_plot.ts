/** Results against a parameter, with infeasible settings shown rather than skipped. */
import * as Plot from "@observablehq/plot";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { counted, significant } from "../../core/format.ts";
import { measureAssumptions, measureTitle, UNTREATED_NOTE } from "../../model/measure_labels.ts";
import type { Figure, FigureOptions } from "../figure.ts";
import type { LegendItem } from "../legend.ts";
import { panels } from "../panels.ts";
import { shorten } from "../text.ts";
import { COLORS, FONT_SIZE } from "../theme.ts";
import { numberAxis } from "./axes.ts";
import { plotFigure } from "./plot_figure.ts";
import { seriesStyles, TIME_LIMIT_KEY } from "./series.ts";

type Row = Record<string, unknown>;

export interface SweepPlotOptions extends FigureOptions {
  /** The parameter's column. Numbers are joined by lines; names keep the rows' order. */
  x: string;
  /** The result's column, or several for a panel each. */
  y: string | string[];
  /** A column whose values each get a line. */
  series?: string;
  /** Titles by column, with the unit in brackets: `{ time_limit_hours: "Time limit (h)" }`. */
  labels?: Record<string, string>;
  currency?: string;
  /** Starts the y axis at zero. */
  zero?: boolean;
  height?: number;
}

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

function titleOf(column: string, { labels = {}, currency }: SweepPlotOptions): string {
  const titles: Record<string, string> = {
    untreated_kg: "Untreated waste (kg/day)",
    waste_kg: "Waste (kg/day)",
    time_limit_hours: "Time limit (hours)",
    ...labels,
  };
  return Object.hasOwn(titles, column) ? titles[column] : measureTitle(column, currency);
}

const withoutUnit = (title: string): string => title.replace(/\s*\([^()]*\)$/, "");

function cellsOf(rows: Row[], y: string, { x, series }: SweepPlotOptions): Cell[] {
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
function band(height: number): Plot.RenderFunction {
  return (_index, _scales, _values, size, { document }) => {
    const rect = document.createElementNS("http://www.w3.org/2000/svg", "rect");
    const width = size.width - size.marginLeft - size.marginRight;
    const attributes = { x: size.marginLeft, y: size.marginTop, width, height, fill: "#e8eaed" };
    for (const [name, value] of Object.entries(attributes)) rect.setAttribute(name, String(value));
    return rect;
  };
}

function chart(rows: Row[], y: string, options: SweepPlotOptions): Figure {
  const cells = cellsOf(rows, y, options);
  const styles = seriesStyles([...new Set(cells.map((cell) => cell.series))]);
  const solved = cells.filter((cell) => Number.isFinite(cell.y));
  const failed = cells.filter((cell) => !Number.isFinite(cell.y));
  const failing = [...new Set(failed.map((cell) => cell.series))];
  const xs = [...new Set(cells.map((cell) => cell.x))];
  const numbers = xs.filter((x) => typeof x === "number").sort((a, b) => a - b);
  const [xTitle, yTitle] = [titleOf(options.x, options), titleOf(y, options)];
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
  const ticks = numbers.length <= 10 ? numbers.map((x) => axis.transform!(x)) : undefined;
  return plotFigure({
    height: options.height,
    color: { type: "identity" },
    x: numbers.length ? { ...axis, nice: false, inset: 10, ticks, tickFormat: ticks && shown } : {
      type: "point",
      domain: xs,
      label: xTitle,
      grid: true,
      tickFormat: (name: string) => shorten(name, 110, FONT_SIZE.normal),
    },
    y: {
      ...numberAxis(yTitle, values, { zero: options.zero }),
      ...values.length ? {} : { ticks: [] },
      insetBottom: 8,
      insetTop: 8 + (failing.length && failing.length * STRIP + 8),
    },
    marks: [
      failing.length ? band(failing.length * STRIP + 7) : null,
      Plot.frame({ stroke: COLORS.grey }),
      ...marks,
    ],
  }, {
    ...options,
    alt: options.alt ?? alt,
    note: [failed.length > infeasible && "? marks a setting without a result.", options.note]
      .filter(Boolean).join(" "),
    legend: [
      ...options.series ? [{ title: titleOf(options.series, options), items: styles }] : [],
      { items: keys },
    ],
  });
}

/** Plots a sweep's rows or DataFrame. A row whose `status` is "infeasible" shows as a cross. */
export function sweepPlot(
  table: object[] | { toRecords(): object[] },
  options: SweepPlotOptions,
): Figure {
  const rows = (Array.isArray(table) ? table : table.toRecords()) as Row[];
  const results = [options.y].flat();
  if (!rows.length) throw new InputError("sweepPlot was given no rows.");
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  for (const column of [options.x, ...results, options.series ?? options.x]) {
    if (!columns.includes(column)) {
      throw new InputError(`There is no column "${column}". Choose from: ${columns.join(", ")}.`);
    }
  }
  // Only a case that was spread into the options can say what its measures assume.
  const assumed = "transport" in options
    ? measureAssumptions(options as unknown as Case, results)
    : [];
  const stays = results.includes("emissions") && rows.some((row) => Number(row.untreated_kg) > 0);
  const assumptions = [...options.assumptions ?? [], ...assumed, ...stays ? [UNTREATED_NOTE] : []];
  options = { ...options, assumptions };
  if (results.length === 1) return chart(rows, results[0], options);
  const isNumeric = rows.every((row) => isNumber(row[options.x]));
  const isWide = !isNumeric && new Set(rows.map((row) => row[options.x])).size > 8;
  return panels(
    results.map((y) => ({
      title: withoutUnit(titleOf(y, options)),
      figure: (width) =>
        chart(rows, y, { height: 230, ...options, width, alt: undefined, note: undefined }),
    })),
    { ...options, columns: isWide ? 1 : undefined },
  );
}
