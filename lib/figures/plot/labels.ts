/** Places labels beside their points so that none covers another, a marker or the edge. */
import {
  along,
  type Box,
  boxAround,
  clip,
  contains,
  cross,
  distance,
  grow,
  overlap,
  type Point,
  type Segment,
} from "../geometry.ts";
import { textWidth } from "../text.ts";
import { FONT_SIZE } from "../theme.ts";

/** A marker to keep clear of, labelled if it has `text`. */
export interface Anchor extends Point {
  radius: number;
  text?: string;
  /** Shown where `text` fits nowhere. */
  brief?: string;
}

export interface Surroundings {
  bounds: Box;
  /** Never covered. */
  boxes?: Box[];
  /** Covered only where nothing better is free. */
  lines?: Segment[];
}

interface Spot {
  text: string;
  box: Box;
  /** Which way the label lies from its point: -1 left, 0 above or below, 1 right. */
  side: number;
  leader?: Segment;
  cost: number;
}

const SIZE = FONT_SIZE.small;
const HALF_HEIGHT = SIZE * 0.56;
/** Gaps between marker and label. Past the first, a leader line joins them. */
const GAPS = [1.5, 8, 15, 24, 36];
/** In sixteenths of a turn, best first: right, left, above, below, then the slants. */
const DIRECTIONS = [0, 8, 12, 4, 14, 10, 2, 6, 15, 1, 9, 7, 13, 11, 3, 5];

function* spotsAround(anchor: Anchor, text: string): Generator<Spot> {
  const halfWidth = textWidth(text, SIZE) / 2;
  for (const [ring, gap] of GAPS.entries()) {
    for (const [rank, sixteenths] of DIRECTIONS.entries()) {
      const [dx, dy] = [Math.cos(sixteenths * Math.PI / 8), Math.sin(sixteenths * Math.PI / 8)];
      const reach = anchor.radius + gap;
      const tip = { x: anchor.x + dx * reach, y: anchor.y + dy * reach };
      const side = Math.abs(dx) < 0.1 ? 0 : Math.sign(dx);
      const centre = { x: tip.x + side * halfWidth, y: tip.y + dy * HALF_HEIGHT };
      const leader: Segment = [along([anchor, tip], anchor.radius * 0.8 / reach), tip];
      yield {
        text,
        box: boxAround(centre, halfWidth, HALF_HEIGHT),
        side,
        leader: ring ? leader : undefined,
        cost: ring * 4 + rank * 0.15,
      };
    }
  }
}

const gapTo = (box: Box, { x, y }: Point): number =>
  Math.hypot(Math.max(box.left - x, 0, x - box.right), Math.max(box.top - y, 0, y - box.bottom));

function bestSpot(
  anchor: Anchor,
  text: string,
  anchors: Anchor[],
  placed: Spot[],
  { bounds, boxes = [], lines = [] }: Surroundings,
): Spot | undefined {
  const area = boxAround(anchor, textWidth(text, SIZE) + 70, 70);
  const others = anchors.filter((other) => other !== anchor && contains(area, other));
  const nearLines = lines.filter((line) => clip(line, area));
  const taken = [...boxes, ...placed.map(({ box }) => grow(box, 1))];
  const leaders = placed.flatMap(({ leader }) => leader ? [leader] : []);
  let best: Spot | undefined;
  for (const spot of spotsAround(anchor, text)) {
    const { box, leader } = spot;
    if (best && spot.cost >= best.cost) break;
    const isFree = contains(bounds, { x: box.left, y: box.top }) &&
      contains(bounds, { x: box.right, y: box.bottom }) &&
      !taken.some((other) => overlap(box, other) || (leader && clip(leader, other))) &&
      !others.some((other) => gapTo(box, other) < other.radius) &&
      !leaders.some((other) => clip(other, box) || (leader && cross(leader, other)));
    if (!isFree) continue;
    // A label without a leader that touches a second marker could be read as that one's.
    const rivals = others.filter((other) =>
      leader
        ? distance(other, anchor) > 1 && clip(leader, boxAround(other, other.radius * 0.8))
        : gapTo(box, other) < other.radius + 3
    );
    spot.cost += rivals.length * 5 +
      Math.min(5, nearLines.filter((l) => clip(l, box)).length * 2.5);
    if (!best || spot.cost < best.cost) best = spot;
  }
  return best;
}

/** Where each label goes, the earlier ones choosing first. One that fits nowhere is left out. */
export function placeLabels<T extends Anchor>(
  anchors: T[],
  surroundings: Surroundings,
): Map<T, Spot> {
  const attempt = (order: T[]): Map<T, Spot> => {
    const spots = new Map<T, Spot>();
    for (const anchor of order) {
      const { text, brief = text } = anchor;
      const spotFor = (text: string) =>
        bestSpot(anchor, text, anchors, [...spots.values()], surroundings);
      const spot = spotFor(text!) ?? (brief === text ? undefined : spotFor(brief!));
      if (spot) spots.set(anchor, spot);
    }
    return spots;
  };
  let order = anchors.filter((anchor) => anchor.text);
  let spots = attempt(order);
  // When only a few are left out, they often fit if they choose first.
  for (let retry = 0, last = spots; retry < 4; retry++) {
    const missing = order.filter((anchor) => !last.has(anchor));
    if (!missing.length || missing.length > 6) break;
    order = [...missing, ...order.filter((anchor) => last.has(anchor))];
    last = attempt(order);
    if (last.size > spots.size) spots = last;
  }
  return spots;
}
