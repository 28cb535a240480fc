/** Several fleets side by side, site by site. It needs no coordinates. */
import * as Plot from "@observablehq/plot";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { counted, listed } from "../../core/format.ts";
import { maxUnitsAt, mobileSites } from "../../model/facilities.ts";
import { placeFinder } from "../../model/place_finder.ts";
import type { Fleet } from "../../model/prepare/types.ts";
import { drawChart } from "../charts/chart.ts";
import type { Figure } from "../figure.ts";
import { CHART_KEYS, type FigureOptions, settled } from "../options.ts";
import { shorten } from "../text.ts";
import { COLORS, FONT_SIZE } from "../theme.ts";

/** A grid of the units that each named fleet parks at each mobile site. */
export function fleetChart(
  region: Case,
  fleets: Record<string, Fleet>,
  given: FigureOptions = {},
): Figure {
  const options = settled("fleetChart", given, CHART_KEYS);
  const mobile = mobileSites(region);
  const siteOf = placeFinder(region, mobile);
  const names = Object.keys(fleets ?? {});
  if (names.length === 0 || names.some((name) => typeof fleets[name] !== "object")) {
    throw new InputError("fleetChart needs fleets by name, such as { Chosen: plan.fleet }.");
  }
  const cells = names.flatMap((name) => {
    const parked = new Map(Object.entries(fleets[name]).map(([id, units]) => [siteOf(id), units]));
    return mobile.map((site) => ({ name, site: site.id, units: parked.get(site) ?? 0 }));
  });
  // Many sites get a row each, since their columns would be too narrow for a number.
  const [across, down] = mobile.length > 24 ? ["name", "site"] : ["site", "name"];
  const axis = (key: string): Plot.ScaleOptions => ({
    type: "band",
    domain: key === "name" ? names : mobile.map(({ id }) => id),
    label: key === "name" ? null : "Mobile site",
    tickFormat: (text: string) => shorten(text, 150, FONT_SIZE.normal),
    tickSize: 0,
    padding: 0.08,
  });
  const sizes = names.map((name) => {
    const units = Object.values(fleets[name]).reduce((a, b) => a + b, 0);
    return `${name} (${counted(units, "unit")})`;
  });
  return drawChart({
    x: axis(across),
    y: axis(down),
    color: {
      type: "linear",
      domain: [0, Math.max(...mobile.map((site) => maxUnitsAt(region, site)))],
      // Tints of a mobile site's green.
      range: ["#f5fbf9", "#59c0a4"],
      legend: false,
    },
    marks: [
      Plot.cell(cells, { x: across, y: down, fill: "units" }),
      Plot.text(cells, { x: across, y: down, text: "units", fill: COLORS.ink }),
    ],
    alt: `The units parked at each of ${counted(mobile.length, "site")} by ${listed(sizes, 12)}.`,
    assumptions: region.assumptions,
  }, options);
}
