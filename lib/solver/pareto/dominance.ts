/** Which points are better than others, where every objective is minimised. */
import { unexpected } from "../../core/options.ts";

/** Values of an objective that are closer than this, relative to their size, count as equal. */
export const RESOLUTION = 1e-9;

export function isBelow(a: number, b: number): boolean {
  return a < b - RESOLUTION * Math.max(Math.abs(a), Math.abs(b));
}

/** The items that no other dominates or repeats, in order of the first objective, then the next. */
export function nonDominated<T>(items: readonly T[], objectivesOf: (item: T) => number[]): T[] {
  if (!Array.isArray(items)) throw unexpected("nonDominated", "a list of items", items);
  if (typeof objectivesOf !== "function") {
    throw unexpected("nonDominated", "a function that gives an item's objectives", objectivesOf);
  }
  const entries = items.map((item: T) => ({ item, point: objectivesOf(item) }));
  entries.forEach(({ point }, i) => {
    const isSound = Array.isArray(point) && point.length > 0 && point.every(Number.isFinite);
    if (isSound && point.length === entries[0].point.length) return;
    const expected = "a list of finite numbers, as long as that of every other item";
    throw unexpected(`The objectives of item ${i + 1}`, expected, point);
  });
  entries.sort((a, b) => a.point.reduce((order, value, k) => order || value - b.point[k], 0));
  const covers = (a: number[], b: number[]): boolean => !a.some((value, k) => isBelow(b[k], value));
  let kept: typeof entries = [];
  for (const next of entries) {
    if (kept.some(({ point }) => covers(point, next.point))) continue;
    kept = [...kept.filter(({ point }) => !covers(next.point, point)), next];
  }
  return kept.map(({ item }) => item);
}
