/** Points, boxes and segments on the page, in pixels, with y downwards. */

export interface Point {
  x: number;
  y: number;
}

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export type Segment = [Point, Point];

export function boxAround({ x, y }: Point, halfWidth: number, halfHeight = halfWidth): Box {
  return { left: x - halfWidth, top: y - halfHeight, right: x + halfWidth, bottom: y + halfHeight };
}

export function boundsOf(points: Point[]): Box {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { x, y } of points) {
    [box.left, box.right] = [Math.min(box.left, x), Math.max(box.right, x)];
    [box.top, box.bottom] = [Math.min(box.top, y), Math.max(box.bottom, y)];
  }
  return box;
}

export function grow(box: Box, by: number): Box {
  return { left: box.left - by, top: box.top - by, right: box.right + by, bottom: box.bottom + by };
}

export const centreOf = (box: Box): Point => ({
  x: (box.left + box.right) / 2,
  y: (box.top + box.bottom) / 2,
});

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

export const contains = (box: Box, { x, y }: Point): boolean =>
  x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;

export const overlap = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** The point a share `t` of the way from a segment's start to its end. */
export function along([from, to]: Segment, t: number): Point {
  return { x: from.x + t * (to.x - from.x), y: from.y + t * (to.y - from.y) };
}

/** The part of a segment inside a box, if any (Liang and Barsky's method). */
export function clip(segment: Segment, box: Box): Segment | undefined {
  const [from, to] = segment;
  let [enter, leave] = [0, 1];
  const narrow = (start: number, change: number, low: number, high: number): void => {
    if (change === 0) {
      if (start < low || start > high) leave = -1;
      return;
    }
    const [a, b] = [(low - start) / change, (high - start) / change];
    enter = Math.max(enter, Math.min(a, b));
    leave = Math.min(leave, Math.max(a, b));
  };
  narrow(from.x, to.x - from.x, box.left, box.right);
  narrow(from.y, to.y - from.y, box.top, box.bottom);
  return enter <= leave ? [along(segment, enter), along(segment, leave)] : undefined;
}

export function cross([a, b]: Segment, [c, d]: Segment): boolean {
  const side = (p: Point, q: Point, r: Point) =>
    (q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x);
  return side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
}

/** A line without the points that move it by less than `tolerance` (Douglas and Peucker's method). */
export function simplify(points: Point[], tolerance: number): Point[] {
  if (points.length < 3) return points;
  const kept = new Set([0, points.length - 1]);
  const spans = [[0, points.length - 1]];
  for (const [first, last] of spans) {
    const [a, b] = [points[first], points[last]];
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    let [farthest, most] = [0, tolerance];
    for (let i = first + 1; i < last; i++) {
      const [x, y] = [points[i].x - a.x, points[i].y - a.y];
      const t = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
      const away = Math.hypot(x - t * dx, y - t * dy);
      if (away > most) [farthest, most] = [i, away];
    }
    if (!farthest) continue;
    kept.add(farthest);
    spans.push([first, farthest], [farthest, last]);
  }
  return points.filter((_, i) => kept.has(i));
}
