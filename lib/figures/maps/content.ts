/** What a kind of map says: its markers, links and legends, before they are drawn. */
import type { Place } from "../../case/types.ts";
import type { Legend, LegendItem } from "../legend.ts";
import type { FigureOptions } from "../options.ts";
import { restyled } from "../plot/series.ts";
import type { Link, Marker } from "./markers.ts";

export interface MapContent {
  /** Later markers are drawn on top, and their labels are placed first. */
  markers: Marker[];
  links?: Link[];
  /** The places whose crowding decides the inset. They should not change from plan to plan. */
  focus: Place[];
  /** The first key of each `series` is what the options `color` and `symbol` restyle. */
  legends: Legend[];
  notes?: string[];
  /** The case's, by default. */
  assumptions?: string[];
  alt: string;
}

/** A map with more labels than the first number keeps only the second. */
const [MOST_LABELS, MAIN_LABELS] = [60, 12];

const mapKeys = (legends: Legend[], change: (item: LegendItem) => LegendItem): Legend[] =>
  legends.map((one) => "items" in one ? { ...one, items: one.items.map(change) } : one);

/** Hundreds of labels and full-sized markers would bury the map. */
export function thinned(content: MapContent, keepsLabels: boolean): MapContent {
  const labelled = content.markers.filter(({ label }) => label);
  const isBuried = labelled.length > MOST_LABELS && !keepsLabels;
  const dropped = new Set(isBuried ? labelled.slice(0, -MAIN_LABELS) : []);
  const scale = content.markers.length > 200 ? 0.7 : 1;
  return {
    ...content,
    markers: content.markers.map((marker) => ({
      ...marker,
      radius: marker.radius * scale,
      label: dropped.has(marker) ? undefined : marker.label,
    })),
    legends: mapKeys(
      content.legends,
      (item) => item.size && item.shape !== "line" ? { ...item, size: item.size * scale } : item,
    ),
    notes: [...content.notes ?? [], isBuried ? "Only the main places are labelled." : ""],
  };
}

/** In the colours and shapes that the caller asks for. A closed site stays grey. */
export function inStyle(
  content: MapContent,
  options: Pick<FigureOptions, "color" | "symbol" | "marks">,
): MapContent & { series: LegendItem[] } {
  const keys = content.legends.flatMap((legend) => "items" in legend ? legend.items : []);
  const before = [...Map.groupBy(keys.filter(({ series }) => series), (key) => key.series).values()]
    .map(([first]) => first);
  const after = restyled(before, options);
  const change = <T extends Pick<LegendItem, "series" | "color" | "shape">>(item: T): T => {
    const i = before.findIndex(({ series }) => series === item.series);
    return i < 0 ? item : {
      ...item,
      color: item.color === before[i].color ? after[i].color : item.color,
      shape: item.shape === before[i].shape ? after[i].shape : item.shape,
    };
  };
  return {
    ...content,
    markers: content.markers.map(change),
    links: content.links?.map(change),
    legends: mapKeys(content.legends, change),
    series: after,
  };
}
