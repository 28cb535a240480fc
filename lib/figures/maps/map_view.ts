/** Draws a map's data in one view: the main one or the inset. */
import type { Place } from "../../case/types.ts";
import { type Box, contains, distance, grow, type Point } from "../geometry.ts";
import { type Anchor, placeLabels } from "../labels.ts";
import { positionOf, project, type View } from "./map_layout.ts";
import { drawLinks, drawMarkers, type Link, type Marker } from "./map_marks.ts";

type Placed = Marker & Point;

/** The most that a marker is moved, in pixels. */
const NUDGE = 5;

const reachOf = ({ shape, radius }: Marker): number =>
  radius * (shape === "circle" ? 1 : 1.4) + 0.6;

/** Moves markers apart where one would hide another, and says whether any moved. */
function nudge(markers: Placed[]): boolean {
  const homes = markers.map(({ x, y }) => ({ x, y }));
  const pairs = markers.flatMap((a, i) =>
    markers.slice(0, i).filter((b) => distance(a, b) < 4 * NUDGE).map((b) => [a, b])
  );
  for (let pass = 0; pass < 6; pass++) {
    for (const [a, b] of pairs) {
      const apart = distance(a, b);
      const push = (a.radius + b.radius - apart) / 2;
      if (push <= 0) continue;
      const [dx, dy] = apart ? [(a.x - b.x) / apart, (a.y - b.y) / apart] : [1, 0];
      [a.x, a.y, b.x, b.y] = [a.x + dx * push, a.y + dy * push, b.x - dx * push, b.y - dy * push];
    }
    for (const [i, marker] of markers.entries()) {
      const share = Math.min(1, NUDGE / distance(marker, homes[i]));
      marker.x = homes[i].x + (marker.x - homes[i].x) * share;
      marker.y = homes[i].y + (marker.y - homes[i].y) * share;
    }
  }
  return markers.some((marker, i) => distance(marker, homes[i]) > 0.5);
}

/** Labels keep clear of `boxes`. Markers in `enlarged` are small and unlabelled: the inset has them. */
export function drawView(
  { markers, links = [] }: { markers: Marker[]; links?: Link[] },
  view: View,
  boxes: Box[],
  enlarged?: Box,
): { body: string; labels: string; omitted: number; nudged: boolean } {
  const projected = (place: Place) => project(view.projection, positionOf(place));
  const shown: Placed[] = markers.map((marker) => ({ ...marker, ...projected(marker.place) }))
    .filter((marker) => contains(grow(view.frame, -3), marker));
  const small = new Set(shown.filter((marker) => enlarged && contains(enlarged, marker)));
  for (const marker of small) [marker.radius, marker.label] = [marker.radius * 0.55, undefined];
  // Sources are circles. They stay put, since a site often stands at one.
  const nudged = nudge(shown.filter((marker) => marker.shape !== "circle" && !small.has(marker)));

  // A place may have two markers, such as a ring around a triangle. The upper one leads.
  const anchors = new Map<Place, Anchor>();
  for (const marker of shown.toReversed()) {
    const { x, y, place, label: text, labelColor: color } = marker;
    const anchor = anchors.get(place) ?? { x, y, radius: 0, text, color };
    anchors.set(place, { ...anchor, radius: Math.max(anchor.radius, reachOf(marker)) });
    [marker.x, marker.y] = [anchor.x, anchor.y];
  }
  const endOf = (place: Place) => anchors.get(place) ?? { ...projected(place), radius: undefined };
  const { body, segments: lines } = drawLinks(links, endOf, view.frame);
  const bounds = grow(view.frame, -2);
  const { body: labels, omitted } = placeLabels([...anchors.values()], { bounds, boxes, lines });
  return { body: body + drawMarkers(shown), labels, omitted, nudged };
}
