/** Where each mobile unit is on each day. */
import * as Plot from "@observablehq/plot";
import { max, range, sum } from "d3-array";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { counted } from "../../core/format.ts";
import { unitsFor } from "../../model/facilities.ts";
import type { Schedule } from "../../model/schedule/types.ts";
import type { Figure } from "../figure.ts";
import type { FigureOptions } from "../options.ts";
import { restyled } from "../plot/series.ts";
import type { LegendItem } from "../legend.ts";
import { shorten } from "../text.ts";
import { COLORS, FONT_SIZE, SITE_STYLE } from "../theme.ts";
import { dayChart, dayOptions } from "./day_chart.ts";

const KEYS: LegendItem[] = [
  { label: "Treating waste", color: SITE_STYLE.mobile.color, shape: "line", size: 4 },
  { label: "Idle", color: COLORS.rule, shape: "line", size: 4 },
  { label: "On order", color: COLORS.blue, shape: "line", size: 1.4, dash: "2 2" },
  { label: "Moving, to the dot", color: COLORS.vermilion, shape: "line", size: 1.4 },
];

/** The space between two sites, in lanes. */
const SITE_GAP = 1.2;

/** A site's rows: one lane for each unit, from `top` down. */
interface Band {
  name: string;
  top: number;
  lanes: number;
  /** Units ready, and units in use, on each day. */
  units: number[];
  busy: number[];
}

interface Segment {
  x1: number;
  x2: number;
  y1: number;
  y2: number;
}

/** The mobile sites that ever have a unit, by id. */
function bandsOf(region: Case, { days, moves, purchases }: Schedule): Map<string, Band> {
  const named = new Set([...moves.flatMap((m) => [m.from, m.to]), ...purchases.map((p) => p.site)]);
  const bands = new Map<string, Band>();
  let top = 0;
  for (const [i, { id, name, kind }] of region.sites.entries()) {
    const units = days.map(({ sites }) => sites[i].units);
    if (kind !== "mobile" || !(named.has(id) || units.some(Boolean))) continue;
    const busy = days.map(({ sites }) => unitsFor(region, sites[i].treated_kg));
    const lanes = Math.max(1, max(units)!);
    bands.set(id, { name, top, lanes, units, busy });
    top += lanes + SITE_GAP;
  }
  return bands;
}

/** A line for each unbroken run of days on which a lane's unit is busy, or idle. */
function runs(band: Band, firstDay: number, isBusy: boolean): Segment[] {
  return range(band.lanes).flatMap((lane) => {
    const lines: Segment[] = [];
    for (const [t, units] of band.units.entries()) {
      if (lane >= units || lane < band.busy[t] !== isBusy) continue;
      const [x, y] = [firstDay + t - 0.5, band.top + lane];
      if (lines.at(-1)?.x2 === x) lines.at(-1)!.x2++;
      else lines.push({ x1: x, x2: x + 1, y1: y, y2: y });
    }
    return lines;
  });
}

/** Units leave from a site's last lanes and arrive in them, so each line meets its own bar. */
function journeys(region: Case, schedule: Schedule, bands: Map<string, Band>): Segment[][] {
  const [first, last] = [schedule.days[0].day, schedule.days.at(-1)!.day];
  const taken = new Map<string, number>();
  const end = (id: string, day: number, way: "leaves" | "arrives"): [number, number] => {
    const { top, lanes, units } = bands.get(id)!;
    const key = `${way} ${day} ${id}`;
    taken.set(key, (taken.get(key) ?? 0) + 1);
    const count = units[(way === "leaves" ? day - 1 : day) - first] ??
      (way === "leaves" ? region.sites.find((site) => site.id === id)!.units : lanes);
    const lane = Math.max(0, Math.min(count, lanes) - taken.get(key)!);
    return [Math.min(day, last + 1) - 0.5, top + lane];
  };
  const orders = schedule.purchases.flatMap(({ day, site, units }) =>
    range(units).map(() => {
      const [x2, y] = end(site, day + region.mobile.leadDays, "arrives");
      return { x1: day - 0.5, x2, y1: y, y2: y };
    })
  );
  const moves = schedule.moves.flatMap(({ day, from, to, units }) =>
    range(units).map(() => {
      const [x1, y1] = end(from, day, "leaves");
      const [x2, y2] = end(to, day + region.mobile.setupDays, "arrives");
      return { x1, x2, y1, y2 };
    })
  );
  return [orders, moves];
}

/** Plots one line for each mobile unit, through the sites at which it stands. */
export function unitsPlot(region: Case, schedule: Schedule, given: FigureOptions = {}): Figure {
  const options = dayOptions("unitsPlot", schedule, given);
  if (!region.sites.some(({ kind }) => kind === "mobile")) {
    throw new InputError(`${region.name} has no mobile site, so there are no units to plot.`);
  }
  const bands = bandsOf(region, schedule);
  const rows = [...bands.values()];
  const [busy, idle] = [true, false].map((isBusy) =>
    rows.flatMap((band) => runs(band, schedule.days[0].day, isBusy))
  );
  const [order, move] = journeys(region, schedule, bands);
  const series = restyled(KEYS, options);
  const layers = [busy, idle, order, move].map((lines, i) => ({ lines, key: series[i] }))
    .filter(({ lines }) => lines.length > 0);
  const edges = rows.map(({ top }) => top - (1 + SITE_GAP) / 2);
  const depth = sum(rows, ({ lanes }) => lanes + SITE_GAP);
  const names = new Map(rows.map(({ top, lanes, name }) => [top + (lanes - 1) / 2, name]));
  const nameWidth = options.width * 0.3;
  const count = (actions: { units: number }[]): number => sum(actions, ({ units }) => units);
  return dayChart(schedule, {
    height: Math.max(depth * 6.4, 40) + 50,
    y: {
      domain: [(edges[0] ?? 0) + (depth || 1), edges[0] ?? 0],
      label: null,
      tickSize: 0,
      ticks: [...names.keys()],
      tickFormat: (y: number) => shorten(names.get(y) ?? "", nameWidth, FONT_SIZE.normal),
    },
    marks: [
      Plot.ruleY(edges.slice(1), { stroke: COLORS.rule, strokeWidth: 0.5 }),
      ...layers.map(({ lines, key }) =>
        Plot.link(lines, {
          ...{ x1: "x1", x2: "x2", y1: "y1", y2: "y2" },
          stroke: key.color,
          strokeWidth: key.size,
          strokeDasharray: key.dash,
          strokeLinecap: "butt",
        })
      ),
      Plot.dot(move, { x: "x2", y: "y2", r: 2.6, fill: series[3].color }),
      rows.length ? null : Plot.text(["No unit is owned or bought."], { frameAnchor: "middle" }),
    ],
    series,
    alt: `Where each mobile unit of ${region.name} stands on each day. It starts with ` +
      `${counted(count(region.sites), "unit")}, buys ${count(schedule.purchases)} and makes ` +
      `${counted(count(schedule.moves), "move")}.`,
    legends: [{ items: layers.map(({ key }) => key) }],
  }, options);
}
