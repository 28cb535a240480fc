/** Bars of waste, split into the four terms of Eq. 15. */
import * as Plot from "@observablehq/plot";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { amount, counted, listed, readable } from "../../core/format.ts";
import { expectOneOf } from "../../core/options.ts";
import { total } from "../../core/sums.ts";
import { estimateWaste, type WasteEstimate } from "../../model/waste.ts";
import type { Figure } from "../figure.ts";
import { CHART_KEYS, type FigureOptions, settled } from "../options.ts";
import { restyled } from "../plot/series.ts";
import { shortenApart } from "../text.ts";
import { COLORS, FONT_SIZE } from "../theme.ts";
import { drawChart } from "./chart.ts";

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

/** Plots a case's estimated waste by source, largest first, or by scenario. */
export function wastePlot(region: Case, given: WastePlotOptions = {}): Figure {
  const options = settled("wastePlot", given, ["by", "scenario", "top", ...CHART_KEYS]);
  const { by = "source", scenario = "baseline" } = options;
  expectOneOf("by", by, ["source", "scenario"]);
  // Two hospitals may share a name, and each needs its own place on the axis.
  const namesakes = Map.groupBy(region.sources, ({ name }) => name);
  const names = new Map(
    region.sources.map((
      { id, name },
    ) => [id, namesakes.get(name)!.length > 1 ? `${name} (${id})` : name]),
  );
  const groups = by === "source"
    ? estimateWaste(region, scenario).map((row) => ({ name: names.get(row.source)!, rows: [row] }))
    : region.scenarios.map(({ name }) => ({ name, rows: estimateWaste(region, name) }));
  const all = groups.map((bar) => ({ ...bar, kg: total(bar.rows, (row) => row.kg) }));
  const { top = all.length > 45 ? 30 : all.length } = options;
  if (!(top >= 1)) throw new InputError(`\`top\` must be at least 1, not ${top}.`);
  const ranked = all.toSorted((a, b) => b.kg - a.kg);
  const bars = by === "scenario" && top >= all.length ? all : ranked.slice(0, top);
  const rest = ranked.slice(bars.length);

  const series = restyled(TERMS, options);
  const terms = series.filter(({ kg }) => bars.some(({ rows }) => rows.some(kg)));
  const pieces = bars.flatMap(({ name, rows }) =>
    terms.map(({ color, kg }) => ({ name, color, kg: total(rows, kg) })).filter(({ kg }) => kg > 0)
  );
  const [totalKg, restKg] = [all, rest].map((list) => readable(total(list, (bar) => bar.kg)));
  const omitted = `The ${bars.length} largest of ${counted(all.length, by)}.` +
    (by === "source"
      ? ` The other ${amount(rest.length)} make ${restKg} of ${totalKg} kg/day.`
      : "");
  const largest = listed(ranked.slice(0, 3).map((bar) => `${bar.name} (${readable(bar.kg)})`));
  const subject = by === "source" ? `, ${scenario}: ${totalKg} kg/day in all` : "";
  const domain = bars.map(({ name }) => name);
  const labels = shortenApart(domain, options.width * 0.42, FONT_SIZE.normal);
  const tickFormat = (name: string): string => labels[domain.indexOf(name)] ?? name;

  return drawChart({
    height: bars.length * (bars.length > 12 ? 13.5 : 24) + 50,
    x: { label: "Waste (kg/day)", grid: true, values: [0, ranked[0].kg || 1] },
    y: { type: "band", domain, label: null, tickSize: 0, padding: 0.2, tickFormat },
    marks: [
      Plot.barX(pieces, { x: "kg", y: "name", fill: "color" }),
      Plot.ruleX([0], { stroke: COLORS.grey }),
      Plot.text(bars, {
        x: "kg",
        y: "name",
        text: (bar) => readable(bar.kg),
        textAnchor: "start",
        dx: 3,
        fill: COLORS.ink,
        stroke: COLORS.paper,
        fontSize: FONT_SIZE.small,
      }),
    ],
    series,
    legends: terms.some(({ label }) => label !== TERMS[0].label) ? [{ items: terms }] : [],
    notes: [rest.length ? omitted : ""],
    assumptions: region.assumptions,
    alt: `Waste by ${by} in ${region.name}${subject}. Largest, in kg/day: ${largest}.`,
  }, options);
}
