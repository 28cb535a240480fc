/** How mobile units move, and where new ones go, between two scenarios. */
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { amount, counted, listed } from "../../core/format.ts";
import { placeFinder } from "../../model/place_finder.ts";
import type { Relocation } from "../../model/relocation/types.ts";
import type { Figure } from "../figure.ts";
import type { LegendItem } from "../legend.ts";
import { COLORS, SITE_STYLE } from "../theme.ts";
import { drawMap, labelOf, type MapOptions, mapOptions } from "./map.ts";
import { type Marker, markerKey, type MarkerStyle } from "./markers.ts";

const { shape, color, series } = SITE_STYLE.mobile;
const STYLES: Record<string, MarkerStyle> = {
  "No units afterwards": { series, shape, color, radius: 4, hollow: true },
  "Has units afterwards": { series, shape, color, radius: 4.8 },
};
const MOVE = { series: "Move", color: COLORS.blue };
const PURCHASE: MarkerStyle = {
  series: "Units bought",
  shape: "circle",
  color: COLORS.vermilion,
  radius: 8,
  hollow: true,
};

/** Maps one step of `relocate`: an arrow for each move, and a ring where units are bought. */
export function relocationMap(region: Case, step: Relocation, given: MapOptions = {}): Figure {
  const options = mapOptions("relocationMap", given);
  if (!step?.moves) {
    throw new InputError(
      "relocationMap needs one step of what `relocate` gives, such as steps[0].",
    );
  }
  const siteOf = placeFinder(region, region.sites);
  const bought = new Map(step.purchases.map(({ site, units }) => [site, units]));
  const markers: Marker[] = step.purchases.map(({ site }) => ({
    ...PURCHASE,
    place: siteOf(site),
  }));
  const keys = bought.size ? [markerKey("Units bought", { ...PURCHASE, radius: 6 })] : [];
  for (const [filled, [name, style]] of Object.entries(STYLES).entries()) {
    const sites = step.sites.filter(({ after }) => Math.sign(after) === filled);
    if (sites.length) keys.unshift(markerKey(name, style));
    for (const { id, before, after } of sites) {
      const units = before === after ? `${after}` : `${before}→${after}`;
      const detail = `: ${units}${bought.has(id) ? ` (${bought.get(id)} bought)` : ""}`;
      markers.push({ ...style, place: siteOf(id), label: labelOf(siteOf(id), options, detail) });
    }
  }

  const sizes = [...new Set(step.moves.map(({ units }) => units))].sort((a, b) => a - b);
  const widthOf = (units: number) => units * Math.min(1.3, 6 / sizes.at(-1)!);
  const moveKeys = sizes.map((units): LegendItem => (
    { label: counted(units, "unit"), shape: "line", ...MOVE, size: widthOf(units) }
  ));
  const [moved, purchased] = [step.moves, step.purchases].map((list) =>
    list.reduce((sum, { units }) => sum + units, 0)
  );
  const summary = `From ${step.from} to ${step.to}: ${counted(moved, "unit")} moved and ` +
    `${amount(purchased)} bought, for ${amount(step.cost)} ${region.currency}.`;
  const routes = listed(
    step.moves.map(({ from, to, units }) => `${units} from ${from} to ${to}`),
    8,
  );
  return drawMap(region, {
    markers,
    links: step.moves.map(({ from, to, units }) => ({
      from: siteOf(from),
      to: siteOf(to),
      ...MOVE,
      width: widthOf(units),
      arrow: true,
    })),
    focus: step.sites.map(({ id }) => siteOf(id)),
    legends: [{ title: "Mobile site: units before→after", items: keys }, {
      title: "Move",
      items: moveKeys,
    }],
    notes: [summary],
    alt: `Map of mobile units in ${region.name}. ${summary}${routes && ` Moves: ${routes}.`}`,
  }, options);
}
