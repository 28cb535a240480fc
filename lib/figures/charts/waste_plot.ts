/** Bars of waste, split into the four terms of Eq. 15. */
import * as Plot from "@observablehq/plot";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { amount, counted, listed, significant } from "../../core/format.ts";
import { estimateWaste, type WasteEstimate } from "../../model/waste.ts";
import type { Figure, FigureOptions } from "../figure.ts";
import { shortenApart } from "../text.ts";
import { COLORS, FONT_SIZE, WIDTH } from "../theme.ts";
import { plotFigure } from "./plot_figure.ts";

export interface WastePlotOptions extends FigureOptions {
  /** A bar for each source of one scenario (the default), or for each scenario. */
  by?: "source" | "scenario";
  /** Whose sources to show; `baseline` by default. */
  scenario?: string;
  /** At most this many bars, the largest. By default all of up to 45, and else 30. */
  top?: number;
}

const TERMS: { label: string; color: string; kg: (row: WasteEstimate) => number }[] = [
  { label: "Everyday waste", color: COLORS.blue, kg: (row) => row.basic_kg },
  { label: "Protective equipment", color: COLORS.sky, kg: (row) => row.ppe_kg },
  { label: "Tests", color: COLORS.orange, kg: (row) => row.test_kg },
  { label: "Patients", color: COLORS.vermilion, kg: (row) => row.patient_kg },
];

const sum = <T>(items: T[], value: (item: T) => number): number =>
  items.reduce((total, item) => total + value(item), 0);
const kilograms = (kg: number): string => kg >= 100 ? amount(kg) : significant(kg);

/** Plots a case's estimated waste by source, largest first, or by scenario. */
export function wastePlot(region: Case, options: WastePlotOptions = {}): Figure {
  const { by = "source", scenario = "baseline" } = options;
  if (by !== "source" && by !== "scenario") {
    throw new InputError(`\`by\` must be "source" or "scenario", not "${by}".`);
  }
  const names = new Map(region.sources.map(({ id, name }) => [id, name]));
  const groups = by === "source"
    ? estimateWaste(region, scenario).map((row) => ({ name: names.get(row.source)!, rows: [row] }))
    : region.scenarios.map(({ name }) => ({ name, rows: estimateWaste(region, name) }));
  const all = groups.map((bar) => ({ ...bar, kg: sum(bar.rows, (row) => row.kg) }));
  const { top = all.length > 45 ? 30 : all.length } = options;
  if (!(top >= 1)) throw new InputError(`\`top\` must be at least 1, not ${top}.`);
  const ranked = all.toSorted((a, b) => b.kg - a.kg);
  const bars = by === "scenario" && top >= all.length ? all : ranked.slice(0, top);
  const rest = ranked.slice(bars.length);

  // Bars are keyed by position, since two hospitals may share a name.
  const pieces = bars.flatMap((bar, position) =>
    TERMS.map(({ color, kg }) => ({ position, color, kg: sum(bar.rows, kg) }))
      .filter(({ kg }) => kg > 0)
  );
  const terms = TERMS.filter(({ color }) => pieces.some((piece) => piece.color === color));
  const totalKg = sum(all, (bar) => bar.kg);
  const restKg = sum(rest, (bar) => bar.kg);
  const omitted = `The ${bars.length} largest of ${counted(all.length, by)}.` +
    (by === "source"
      ? ` The other ${amount(rest.length)} make ${kilograms(restKg)} of ${
        kilograms(totalKg)
      } kg/day.`
      : "");
  const largest = listed(ranked.slice(0, 3).map((bar) => `${bar.name} (${kilograms(bar.kg)})`));
  const subject = by === "source" ? `, ${scenario}: ${kilograms(totalKg)} kg/day in all` : "";
  const labelWidth = (options.width ?? WIDTH) * 0.42;
  const labels = shortenApart(bars.map(({ name }) => name), labelWidth, FONT_SIZE.normal);

  return plotFigure({
    height: bars.length * (bars.length > 12 ? 13.5 : 24) + 50,
    color: { type: "identity" },
    x: { label: "Waste (kg/day)", grid: true, domain: [0, ranked[0].kg || 1] },
    y: {
      type: "band",
      domain: bars.map((_, position) => position),
      label: null,
      tickSize: 0,
      padding: 0.2,
      tickFormat: (i: number) => labels[i],
    },
    marks: [
      Plot.barX(pieces, { x: "kg", y: "position", fill: "color" }),
      Plot.ruleX([0], { stroke: COLORS.grey }),
      Plot.text(bars, {
        x: "kg",
        y: (_, position) => position,
        text: (bar) => kilograms(bar.kg),
        textAnchor: "start",
        dx: 3,
        fill: COLORS.ink,
        stroke: COLORS.paper,
        fontSize: FONT_SIZE.small,
      }),
    ],
  }, {
    ...options,
    assumptions: options.assumptions ?? region.assumptions,
    alt: options.alt ??
      `Waste by ${by} in ${region.name}${subject}. Largest, in kg/day: ${largest}.`,
    note: [rest.length ? omitted : "", options.note].filter(Boolean).join(" "),
    legend: terms.some((term) => term !== TERMS[0])
      ? [{ items: terms.map(({ label, color }) => ({ label, color })) }]
      : false,
  });
}
