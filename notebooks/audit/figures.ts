/** The figures of the sensitivity and audit chapters that lib has no function for. */
import { greatest } from "d3-array";
import { COLORS, type Figure, type FigureOptions, Plot, plotFigure } from "../../lib/mod.ts";
import { amount } from "../words.ts";
import type { ClaimRow } from "./verdicts.ts";

/** An outbreak in one district, and the share by which it raises each total. Null has no plan. */
export interface District {
  name: string;
  population: number;
  density: number;
  waste: number;
  cost: number | null;
  risk: number | null;
}

const MEASURES = { waste: "Waste", cost: "Least cost", risk: "Least risk" } as const;
const SMALL = 10.5;

export function outbreakPlot(
  districts: District[],
  by: "density" | "population",
  { assumptions, note }: FigureOptions,
): Figure {
  const sorted = districts.toSorted((a, b) => b[by] - a[by]);
  const label = (district: District): string =>
    `${district.name} (${amount(by === "density" ? district.density : district.population / 1e3)})`;
  const facets = (Object.keys(MEASURES) as (keyof typeof MEASURES)[]).map((key) => ({
    key,
    title: MEASURES[key],
    worst: greatest(sorted, (district) => district[key] ?? Infinity)!,
  }));
  const bars = facets.flatMap(({ key, title, worst }) =>
    sorted.map((district) => ({
      title,
      label: label(district),
      rise: 100 * (district[key] ?? 0),
      text: district[key] === null
        ? "×"
        : district === worst
        ? `${amount(100 * district[key])}%`
        : "",
      kind: district === worst ? "Largest rise" : "Other districts",
    }))
  );
  const place = { x: "label", y: "rise", fy: "title" };
  return plotFigure({
    height: 365,
    fy: { domain: Object.values(MEASURES), axis: null, padding: 0.13 },
    y: { label: "Rise above the baseline (%)", grid: true, insetTop: 12, nice: false, ticks: 3 },
    x: {
      domain: sorted.map(label),
      label: by === "density" ? "District (people/km²)" : "District (thousand people)",
      tickRotate: -90,
      tickSize: 0,
      padding: 0.25,
      insetLeft: 6,
    },
    color: { domain: ["Largest rise", "Other districts"], range: [COLORS.vermilion, COLORS.blue] },
    marks: [
      Plot.barY(bars, { ...place, fill: "kind" }),
      Plot.text(bars, { ...place, text: "text", dy: -7, fontSize: SMALL }),
      Plot.text(facets, {
        fy: "title",
        text: "title",
        frameAnchor: "top-right",
        dy: 5,
        fontWeight: 600,
      }),
      Plot.ruleY([0]),
    ],
  }, {
    note: bars.some(({ text }) => text === "×")
      ? `× marks an outbreak that no plan can handle. ${note ?? ""}`
      : note,
    alt: `Bars for an outbreak in each of ${sorted.length} districts, in falling order of ${by}. ` +
      facets.map(({ title, worst }) => `${title} rises most for ${worst.name}.`).join(" "),
    assumptions,
  });
}

export function claimsPlot(paper: ClaimRow[], strict: ClaimRow[], layouts: number): Figure {
  const label = ({ no, says }: ClaimRow): string => `${says} (${no})`;
  const order = paper.toSorted((a, b) => b.holdsIn - a.holdsIn);
  const dots = (rows: ClaimRow[]) => rows.filter(({ testedIn }) => testedIn > 0);
  const both = dots(paper).filter(({ no }) => strict[no - 1].testedIn > 0);
  const place = { x: "holdsIn", y: label };
  const always = (rows: ClaimRow[]): number =>
    rows.filter(({ holdsIn }) => holdsIn === layouts).length;
  return plotFigure({
    height: 15 * paper.length + 44,
    x: {
      domain: [0, layouts],
      label: `Layouts in which the claim holds (of ${layouts})`,
      inset: 9,
      grid: true,
      interval: 1,
      ticks: Math.min(4, layouts),
      type: "linear",
    },
    y: { domain: order.map(label), label: null, grid: true, tickSize: 0 },
    marks: [
      Plot.ruleY(both, {
        y: label,
        x1: "holdsIn",
        x2: ({ no }: ClaimRow) => strict[no - 1].holdsIn,
        stroke: COLORS.grey,
        strokeWidth: 1.5,
      }),
      Plot.dot(dots(strict), { ...place, r: 5.2, stroke: COLORS.vermilion, fill: COLORS.paper }),
      Plot.dot(dots(paper), { ...place, r: 3.2, fill: COLORS.blue }),
    ],
  }, {
    alt: `For each of ${paper.length} claims, the number of layouts in which it holds. ` +
      `${always(paper)} hold in all ${layouts} under the paper's rules, and ${
        always(strict)
      } under strict rules.`,
    legend: [{
      items: [
        { label: "The paper's rules", color: COLORS.blue, shape: "circle", size: 3.2 },
        {
          label: "Strict rules",
          color: COLORS.vermilion,
          shape: "circle",
          hollow: true,
          size: 5.2,
        },
      ],
    }],
    note: both.length < paper.length
      ? "A mark is missing where the test needs a plan that no layout has."
      : undefined,
    assumptions: ["The rule that draws the layouts is our assumption."],
  });
}
