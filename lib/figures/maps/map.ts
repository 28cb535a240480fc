/** Draws markers, links and labels on a case's map. The three kinds of map all come through here. */
import type { Case, Place } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { counted } from "../../core/format.ts";
import { type Figure, type FigureOptions, makeFigure } from "../figure.ts";
import { type Box, boxAround, grow } from "../geometry.ts";
import type { Legend, LegendItem } from "../legend.ts";
import { element, group, text } from "../svg.ts";
import { shorten } from "../text.ts";
import { COLORS, FONT_SIZE, WIDTH } from "../theme.ts";
import { drawGraticule, drawOutlines, drawScaleBar } from "./map_ground.ts";
import { layOutMap, type MapLayout, positionOf, project } from "./map_layout.ts";
import type { Link, Marker } from "./map_marks.ts";
import { drawView } from "./map_view.ts";

export interface MapOptions extends FigureOptions {
  /** Whether a crowded centre is enlarged in an inset. By default it is. */
  inset?: boolean;
  /**
   * What to call places. By default a site has its id if that is short, and all else its
   * name; where that makes over 60 labels, only the largest places keep theirs.
   */
  label?: "id" | "name" | "none";
}

export interface MapContent {
  /** Later markers are drawn on top, and their labels are placed first. */
  markers: Marker[];
  links?: Link[];
  /** The places whose crowding decides the inset. They should not change from plan to plan. */
  focus: Place[];
  legends: Legend[];
  notes?: string[];
  alt: string;
}

/** Under the map, for the scale bar. */
const STRIP = 18;
/** A map with more labels than the first number keeps only the second. */
const [MOST_LABELS, MAIN_LABELS] = [60, 12];

const isPlaced = ({ lon, lat }: Place): boolean => lon !== undefined && lat !== undefined;

/** Whether every source and site has coordinates, as maps need. */
export function hasCoordinates(region: Case): boolean {
  return [...region.sources, ...region.sites].every(isPlaced);
}

/** A place's label, followed by `detail`, which is never cut. */
export function labelOf(place: Place, { label }: MapOptions, detail = ""): string | undefined {
  if (label === "none") return undefined;
  const useId = label ? label === "id" : "kind" in place && /^\D.{0,5}$/u.test(place.id);
  return shorten(useId ? place.id : place.name, 150, FONT_SIZE.small) + detail;
}

type Base = MapLayout & { outlines: string[] };

/** An explorer draws one case many times, and the outlines are most of the work. */
const lastBase = new WeakMap<object, { key: string; base: Base }>();

function baseOf(region: Case, focus: Place[], width: number, wantsInset: boolean): Base {
  const { boundaries } = region;
  const places = [...region.sources, ...region.sites].map(positionOf);
  const marked = focus.map(positionOf);
  const key = JSON.stringify([places, marked, width, wantsInset]);
  const last = lastBase.get(boundaries ?? region);
  if (last?.key === key) return last.base;
  const layout = layOutMap(places, marked, boundaries, width, wantsInset);
  const outlines = [layout.main, layout.inset].map((view) =>
    boundaries && view ? drawOutlines(boundaries, view) : ""
  );
  const base = { ...layout, outlines };
  lastBase.set(boundaries ?? region, { key, base });
  return base;
}

function rectangle(box: Box, fill: string, stroke?: string): string {
  const size = { width: box.right - box.left, height: box.bottom - box.top };
  return element("rect", { x: box.left, y: box.top, ...size, fill, stroke, "stroke-width": 0.8 });
}

function northArrow(x: number, y: number): string {
  return text(x - 8, y, "N", { "font-size": FONT_SIZE.small, "text-anchor": "end" }) +
    element("path", { d: `M${x} ${y - 11}l4 12-4-3-4 3z` });
}

/** Hundreds of labels and full-sized markers would bury the map. Asking for `label` keeps them all. */
function thinned(content: MapContent, options: MapOptions): MapContent {
  const labelled = content.markers.filter(({ label }) => label);
  const isBuried = labelled.length > MOST_LABELS && !options.label;
  const dropped = new Set(isBuried ? labelled.slice(0, -MAIN_LABELS) : []);
  const scale = content.markers.length > 200 ? 0.7 : 1;
  const resized = (item: LegendItem): LegendItem =>
    item.size && item.shape !== "line" ? { ...item, size: item.size * scale } : item;
  return {
    ...content,
    markers: content.markers.map((marker) => ({
      ...marker,
      radius: marker.radius * scale,
      label: dropped.has(marker) ? undefined : marker.label,
    })),
    legends: content.legends.map((legend) =>
      "items" in legend ? { ...legend, items: legend.items.map(resized) } : legend
    ),
    notes: [...content.notes ?? [], isBuried ? "Only the main places are labelled." : ""],
  };
}

export function drawMap(region: Case, full: MapContent, options: MapOptions): Figure {
  const content = thinned(full, options);
  const unplaced = [...region.sources, ...region.sites].filter((place) => !isPlaced(place));
  if (unplaced.length) {
    throw new InputError(
      `Cannot map "${region.name}": lon and lat are missing for ` +
        `${counted(unplaced.length, "place")}, first ${unplaced[0].id}. ` +
        "Add them to the case, or ask hasCoordinates(case) before drawing a map.",
    );
  }
  const { width = WIDTH, inset: wantsInset = true } = options;
  if (!(width >= 150)) throw new InputError(`A map needs a width of 150 or more, not ${width}.`);
  const { main, inset, height, isWhole, outlines } = baseOf(
    region,
    content.focus,
    width,
    wantsInset,
  );

  const covered = inset ? [grow(inset.frame, 2)] : [];
  const marked = content.markers.map(({ place, radius }) =>
    boxAround(project(main.projection, positionOf(place)), radius * 1.5)
  );
  const graticule = isWhole ? undefined : drawGraticule(main, [...covered, ...marked]);
  // The window's own margin is left to the main view, so that no marker is missing from both.
  const window = inset && grow(inset.window, -4 * main.pixelsPerKm / inset.pixelsPerKm);
  const boxes = [...covered, ...graticule?.boxes ?? [], ...inset ? [grow(window!, -1)] : []];
  const views = [drawView(content, main, boxes, window)];
  const parts = [outlines[0], graticule?.body ?? "", views[0].body];
  if (!isWhole) parts.push(rectangle(grow(main.frame, -0.5), "none", COLORS.rule));

  if (inset) {
    const { frame } = inset;
    const drawnWindow = grow(
      inset.window,
      Math.max(0, 4 - (inset.window.right - inset.window.left)),
    );
    const bar = drawScaleBar(
      inset,
      frame.left + 7,
      frame.bottom - 7,
      (frame.right - frame.left) / 4,
    );
    views.push(drawView(content, inset, bar.boxes));
    parts.push(
      rectangle(drawnWindow, "none", COLORS.ink),
      group({ "aria-label": "inset" }, [
        rectangle(frame, COLORS.paper),
        outlines[1],
        views[1].body,
        bar.body,
        views[1].labels,
        rectangle(frame, "none", COLORS.ink),
      ]),
    );
  }
  parts.push(
    views[0].labels,
    drawScaleBar(main, 1, height + STRIP - 5, width / 5).body,
    northArrow(width - 6, height + STRIP - 3),
  );

  const omitted = views.reduce((sum, view) => sum + view.omitted, 0);
  return makeFigure({
    body: parts.join(""),
    width,
    height: height + STRIP,
    alt: content.alt + (inset ? " An inset enlarges the most crowded part." : ""),
    legends: content.legends,
    notes: [
      ...content.notes ?? [],
      inset ? "The inset enlarges the boxed area." : "",
      views.some((view) => view.nudged) ? "Overlapping markers are moved slightly apart." : "",
      omitted ? `${counted(omitted, "label is", "labels are")} left out for lack of room.` : "",
    ],
    assumptions: options.assumptions ? [] : region.assumptions,
  }, options);
}
