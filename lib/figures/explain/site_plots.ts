/** Charts with a row for each site: what losing it costs, and how far its load can range. */
import * as Plot from "@observablehq/plot";
import { scopeText } from "../../analysis/explain/alternatives.ts";
import { dearestToLose, type SiteValue, STOPPED_NOTE } from "../../analysis/explain/explanation.ts";
import type { Alternatives, Explanation } from "../../analysis/explain/frames.ts";
import type { Need, SiteRange } from "../../analysis/explain/ranges.ts";
import type { Case, SiteKind } from "../../case/types.ts";
import { counted, listed, readable, withUnit } from "../../core/format.ts";
import { expectWhole } from "../../core/options.ts";
import { constraintsText } from "../../model/aim_text.ts";
import { measureAssumptions, measureUnit } from "../../model/measure_labels.ts";
import { type Axis, numberAxis } from "../charts/axes.ts";
import { drawChart } from "../charts/chart.ts";
import type { Figure } from "../figure.ts";
import { CHART_KEYS, type FigureOptions, settled } from "../options.ts";
import { restyled } from "../plot/series.ts";
import { shortenApart } from "../text.ts";
import { COLORS, FONT_SIZE, SITE_STYLE } from "../theme.ts";
import { rowsOf } from "./rows.ts";

export interface SitePlotOptions extends FigureOptions {
  /** At most this many sites, the largest. 40 by default. */
  top?: number;
}

/** The first `top` of `sites`, with an axis for them and a note on the rest. */
function topRows<Site extends { id: string; name: string }>(
  sites: Site[],
  { top = 40, width }: { top?: number; width: number },
): { rows: Site[]; y: Axis; height: number; cut: string } {
  const rows = sites.slice(0, expectWhole("top", top, 1));
  const domain = rows.map(({ id }) => id);
  const names = rows.map(({ id, name }) => name === id ? id : `${name} (${id})`);
  const labels = shortenApart(names, width * 0.35, FONT_SIZE.normal);
  const tickFormat = (id: string): string => labels[domain.indexOf(id)] ?? id;
  return {
    rows,
    y: { type: "band", domain, label: null, tickSize: 0, padding: 0.25, tickFormat },
    height: rows.length * (rows.length > 12 ? 14 : 24) + 50,
    cut: rows.length < sites.length
      ? `The first ${rows.length} of ${counted(sites.length, "site")}.`
      : "",
  };
}

/** Bars of what it adds to lose each site that a plan uses, the dearest first. */
export function lossPlot(
  region: Case,
  explanation: Explanation,
  given: SitePlotOptions = {},
): Figure {
  const all = rowsOf<SiteValue>("lossPlot", "explainPlan", explanation?.sites, "loss_cost");
  const options = settled("lossPlot", given, ["top", ...CHART_KEYS]);
  const { minimize, status, plan } = explanation;
  const { rows, y, height, cut } = topRows(
    dearestToLose(all),
    options,
  );
  const kinds = Object.keys(SITE_STYLE) as SiteKind[];
  const series = restyled(
    kinds.map((kind) => ({ label: SITE_STYLE[kind].label, color: SITE_STYLE[kind].color })),
    options,
  );
  const bars = rows.map(({ id, kind, loss_cost }) => ({
    id,
    loss: loss_cost ?? 0,
    color: series[kinds.indexOf(kind as SiteKind)].color,
    text: loss_cost === null ? "no plan without it" : readable(loss_cost),
  }));
  const what = `${minimize.replaceAll("_", " ")} of losing the site`;
  const title = withUnit(`Added ${what}`, measureUnit(minimize, region.currency, "day"));
  const values = [0, ...bars.map(({ loss }) => loss)];
  return drawChart({
    height,
    x: { ...numberAxis(title, values.some(Boolean) ? values : [0, 1]), grid: true },
    y,
    marks: [
      Plot.barX(bars, { x: "loss", y: "id", fill: "color" }),
      Plot.ruleX([0], { stroke: COLORS.grey }),
      Plot.text(bars, {
        x: ({ loss }) => Math.max(0, loss),
        y: "id",
        text: "text",
        textAnchor: "start",
        dx: 3,
        fontSize: FONT_SIZE.small,
      }),
    ],
    series,
    legends: [{ items: series.filter((_, k) => rows.some(({ kind }) => kind === kinds[k])) }],
    notes: [
      `Each site is closed alone, and the plan solved again${
        constraintsText(explanation.constraints, region.currency)
      }.`,
      cut,
      status === "optimal" ? "" : STOPPED_NOTE,
    ],
    assumptions: [...region.assumptions, ...measureAssumptions(region, [minimize])],
    alt: `${title}, in ${region.name}, scenario ${plan.scenario}. Largest: ` +
      `${listed(bars.slice(0, 3).map(({ id, text }) => `${id} (${text})`)) || "none"}.`,
  }, options);
}

const NEEDS: { need: Need; label: string; color: string }[] = [
  { need: "needed", label: "Every plan needs it", color: COLORS.blue },
  { need: "optional", label: "A free choice", color: COLORS.orange },
  { need: "unproven", label: "Not proven", color: COLORS.grey },
];

/** Each plant's range of load over all plans within the slack, and its load in the optimum. */
export function rangePlot(
  region: Case,
  alternatives: Alternatives,
  given: SitePlotOptions = {},
): Figure {
  const all = rowsOf<SiteRange>("rangePlot", "alternativePlans", alternatives?.sites, "min_kg");
  const options = settled("rangePlot", given, ["top", ...CHART_KEYS]);
  const { minimize, status, plans: [{ scenario }] } = alternatives;
  const idsOf = (need: Need): string[] =>
    all.filter(({ plant }) => plant === need).map(({ id }) => id);
  const usable = all.filter(({ max_kg }) => max_kg > 0).sort((a, b) =>
    b.min_kg - a.min_kg || b.max_kg - a.max_kg
  );
  const { rows, y, height, cut } = topRows(usable, options);
  const series = restyled(NEEDS, options);
  const stroke = ({ plant }: SiteRange): string => series.find(({ need }) => need === plant)!.color;
  const scope = scopeText(alternatives, region.currency);
  const unused = idsOf("unused");
  return drawChart({
    height,
    x: {
      label: "Treated (kg/day)",
      grid: true,
      inset: 6,
      values: [0, Math.max(...rows.map((row) => row.max_kg), 0) || 1],
    },
    y,
    marks: [
      Plot.ruleY(rows, {
        y: "id",
        x1: "min_kg",
        x2: "max_kg",
        stroke,
        strokeWidth: 7,
        strokeLinecap: "round",
      }),
      Plot.dot(rows, {
        y: "id",
        x: "optimal_kg",
        r: 2.6,
        fill: COLORS.ink,
        stroke: COLORS.paper,
        strokeWidth: 0.8,
      }),
    ],
    series,
    legends: [{
      items: [
        ...series.filter(({ need }) => rows.some(({ plant }) => plant === need)),
        { label: "The optimal plan", color: COLORS.ink, shape: "circle", size: 2.6 },
      ],
    }],
    notes: [
      `Each range is over all plans ${scope}. The ends of two ranges may not be reached together.`,
      unused.length ? `No such plan uses ${listed(unused, 12)}.` : "",
      cut,
      status === "optimal" ? "" : STOPPED_NOTE,
    ],
    assumptions: [...region.assumptions, ...measureAssumptions(region, [minimize])],
    alt: `Each plant's range of load in ${region.name}, scenario ${scenario}, ${scope}. ` +
      `Every plan needs ${
        listed(idsOf("needed"), 12) || "no one plant"
      }, and there is a free choice of ` +
      `${counted(idsOf("optional").length, "plant")}.`,
  }, options);
}
