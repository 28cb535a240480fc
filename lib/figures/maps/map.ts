/** Draws a map: a plot of the main view, another of the inset, and their frames and scale bars. */
import * as Plot from "@observablehq/plot";
import type { Case, Place } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { counted } from "../../core/format.ts";
import { expectOneOf } from "../../core/options.ts";
import { type Figure, makeFigure } from "../figure.ts";
import { boxAround, grow } from "../geometry.ts";
import {
  type FigureOptions,
  LOOKS,
  MARGINS,
  type PageOptions,
  PLOT_KEYS,
  settled,
} from "../options.ts";
import { element, translate } from "../plot/markup.ts";
import type { Room } from "../plot/point_labels.ts";
import { drawingOf, flatMarks, render, sheet } from "../plot/render.ts";
import { scaleLegends } from "../plot/scale_legends.ts";
import { seriesOf, sharedLooks } from "../plot/series.ts";
import { shorten } from "../text.ts";
import { COLORS, FONT_SIZE } from "../theme.ts";
import { inStyle, type MapContent, thinned } from "./content.ts";
import { graticule, northArrow, outlineOf, outlines, scaleBar } from "./ground.ts";
import { layoutOf } from "./layout.ts";
import { positionOf, viewMarks } from "./markers.ts";
import { project, projectionOptions, type View } from "./projection.ts";

type PlotKeys = "marks" | "projection" | "clip" | "height" | "margin";

/** `marks` are in longitude and latitude. */
export interface MapOptions
  extends
    PageOptions,
    Pick<FigureOptions, PlotKeys | typeof MARGINS[number] | typeof LOOKS[number]> {
  /** Whether a crowded centre is enlarged in an inset. By default it is. */
  inset?: boolean;
  /** Whether meridians and parallels show. By default they do where whole outlines do not. */
  grid?: boolean;
  /**
   * What to call places. By default a site has its id if that is short, and all else its
   * name; where that makes over 60 labels, only the largest places keep theirs.
   */
  label?: "id" | "name" | "none";
}

/** Under the map, for the scale bar. */
const STRIP = 18;

const isPlaced = ({ lon, lat }: Place): boolean => lon !== undefined && lat !== undefined;

/** Whether every source and site has coordinates, as maps need. */
export function hasCoordinates(region: Case): boolean {
  return [...region.sources, ...region.sites].every(isPlaced);
}

/** Checks the options of a map that takes its `own` too. */
export function mapOptions<T extends MapOptions>(caller: string, given: T, own = ["label"]) {
  if (given && ["x", "y"].some((axis) => given[axis as keyof T] !== undefined)) {
    throw new InputError(
      `A map has no x or y. To frame a part of it, give \`projection: { domain }\`.`,
    );
  }
  const options = settled(caller, given, [...own, "inset", "grid", "projection", ...PLOT_KEYS]);
  expectOneOf("label", options.label ?? "id", ["id", "name", "none"]);
  for (const name of ["inset", "grid"] as const) {
    expectOneOf(name, options[name] ?? true, [true, false]);
  }
  return options;
}

/** A place's label, followed by `detail`, which is never cut. */
export function labelOf(place: Place, { label }: MapOptions, detail = ""): string | undefined {
  if (label === "none") return undefined;
  const useId = label ? label === "id" : "kind" in place && /^\D.{0,5}$/u.test(place.id);
  return shorten(useId ? place.id : place.name, 150, FONT_SIZE.small) + detail;
}

function expectMappable(region: Case, width: number, height = Infinity): void {
  const unplaced = [...region.sources, ...region.sites].filter((place) => !isPlaced(place));
  if (unplaced.length) {
    throw new InputError(
      `Cannot map "${region.name}": lon and lat are missing for ` +
        `${counted(unplaced.length, "place")}, first ${unplaced[0].id}. ` +
        "Add them to the case, or ask hasCoordinates(case) before drawing a map.",
    );
  }
  if (width < 150) throw new InputError(`A map needs a width of 150 or more, not ${width}.`);
  if (height < 100) throw new InputError(`A map needs a height of 100 or more, not ${height}.`);
}

/** Draws a kind of map's `content`, with options that `mapOptions` has checked. */
export function drawMap(
  region: Case,
  content: MapContent,
  options: MapOptions & { width: number },
): Figure {
  const [top, right, bottom, left] = MARGINS.map((side) => options[side] ?? options.margin ?? 0);
  const width = options.width - left - right;
  const room = options.height && options.height - top - bottom;
  expectMappable(region, width, room);
  const { main, inset, plane, isWhole } = layoutOf(region, content.focus, {
    width,
    height: room && room - STRIP,
    wantsInset: options.inset ?? true,
    projection: projectionOptions(options.projection),
  });
  const height = main.frame.bottom;
  const styled = inStyle(thinned(content, !!options.label), options);
  const extra = flatMarks(options.marks);
  if (extra.some((mark) => mark.fx || mark.fy)) {
    throw new InputError("A map has no facets. Draw a map for each, and join them with `panels`.");
  }

  const drawn: { room: Room; nudged: boolean }[] = [];
  const plotOf = (view: View, room: Room, under: Plot.Markish[], over: Plot.Markish[]) => {
    const { frame } = view;
    const own = viewMarks(styled, view, Object.assign(room, { bounds: grow(frame, -2) }));
    drawn.push({ room, nudged: own.nudged });
    const [paper, ...ground] = under;
    const land = region.boundaries && outlines(region.boundaries, view);
    return {
      width,
      height,
      marginLeft: frame.left,
      marginTop: frame.top,
      marginRight: width - frame.right,
      marginBottom: height - frame.bottom,
      projection: { stream: view.stream },
      clip: options.clip ?? over.length > 0,
      marks: [paper, land, ground, own.marks, own.labels, over],
    } satisfies Plot.PlotOptions;
  };

  const looks = Object.fromEntries(LOOKS.map((name) => [name, options[name]]));
  const frame = { width, height, projection: { stream: main.stream }, ...looks, marks: extra };
  const { scales, legends } = sharedLooks(frame, styled.series, styled.legends, options);
  const covered = inset ? [grow(inset.frame, 2)] : [];
  const marked = styled.markers.map(({ place, radius }) =>
    boxAround(project(main, positionOf(place)), radius * 1.5)
  );
  const rules = options.grid ?? !isWhole
    ? graticule(main, plane.centre, [...covered, ...marked])
    : undefined;
  // The window's own margin is left to the main view, so that no marker is missing from both.
  const enlarged = inset && grow(inset.window, -4 * main.pixelsPerKm / inset.pixelsPerKm);
  const boxes = [...covered, ...rules?.boxes ?? [], ...enlarged ? [grow(enlarged, -1)] : []];
  const plot = render({
    ...looks,
    ...scales,
    ...plotOf(main, { boxes, enlarged }, [null, rules?.marks], extra),
  });
  let body = drawingOf(plot).body;
  const furniture = [
    rules || !isWhole ? outlineOf(grow(main.frame, -0.5), COLORS.rule) : null,
    scaleBar(main, 1, height + STRIP - 5, width / 5).marks,
    northArrow(width - 6, height + STRIP - 8, plane.northDegrees),
  ];

  if (inset) {
    const { frame, window } = inset;
    const bar = scaleBar(inset, frame.left + 7, frame.bottom - 7, (frame.right - frame.left) / 4);
    // A mark without a position, such as a note in a corner, belongs to the main view alone.
    const placed = extra.filter(({ channels = {} }) =>
      channels.x ?? channels.x1 ?? channels.geometry
    );
    const detail = render({
      ...Object.fromEntries(LOOKS.map((name) => [name, plot.scale(name)])),
      ...plotOf(inset, { boxes: bar.boxes }, [Plot.frame({ fill: COLORS.paper })], placed),
    });
    body += element("g", { "aria-label": "inset" }, drawingOf(detail).body);
    const least = Math.max(0, 4 - (window.right - window.left));
    furniture.push(
      bar.marks,
      [grow(window, least), frame].map((box) => outlineOf(box, COLORS.ink)),
    );
  }

  const omitted = drawn.reduce((sum, { room }) => sum + (room.omitted ?? 0), 0);
  const keyed = styled.series.map(seriesOf);
  return makeFigure({
    body: translate(left, top, body + sheet(width, height + STRIP, furniture).body),
    width: options.width,
    height: top + height + STRIP + bottom,
    alt: content.alt + (inset ? " An inset enlarges the most crowded part." : ""),
    legends: [...legends, ...scaleLegends(plot, { ...frame, ...scales }, keyed)],
    notes: [
      ...styled.notes ?? [],
      inset ? "The inset enlarges the boxed area." : "",
      drawn.some(({ nudged }) => nudged) ? "Overlapping markers are moved slightly apart." : "",
      omitted ? `${counted(omitted, "label is", "labels are")} left out for lack of room.` : "",
    ],
    assumptions: content.assumptions ?? region.assumptions,
  }, options);
}
