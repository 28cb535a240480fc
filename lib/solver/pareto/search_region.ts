/**
 * Where a non-dominated point may still lie, as zones: each is all that is strictly below a corner
 * in every objective (the local upper bounds of Klamroth, Lacour & Vanderpooten, 2015).
 */
export type Corner = number[];

export const isWithin = (a: Corner, b: Corner): boolean => a.every((value, k) => value <= b[k]);

/** Whether `point` is strictly below `corner` in every objective. */
export const isInside = (point: number[], corner: Corner): boolean =>
  point.every((value, k) => value < corner[k]);

export class SearchRegion {
  zones: Corner[];
  #empty: Corner[];

  /** `ideal` holds the least value of each objective. */
  constructor(ideal: number[]) {
    const everywhere = ideal.map(() => Infinity);
    this.zones = [everywhere];
    this.#empty = ideal.map((least, k) => everywhere.with(k, least));
  }

  holds(point: number[]): boolean {
    return this.zones.some((zone) => isInside(point, zone));
  }

  /** Takes out all that is no better than `point` in any objective. */
  addPoint(point: number[]): void {
    const holds = (zone: Corner): boolean => isInside(point, zone);
    const parts = this.zones.filter(holds).flatMap((zone) =>
      point.map((value, k) => zone.with(k, value))
    );
    this.zones = this.zones.filter((zone) => !holds(zone));
    for (const part of parts) {
      const isAround = (other: Corner): boolean => isWithin(part, other);
      if (this.#empty.some(isAround) || this.zones.some(isAround)) continue;
      this.zones = [...this.zones.filter((zone) => !isWithin(zone, part)), part];
    }
  }

  /** Takes out all that is strictly below `corner`, where there is proven to be no point. */
  addEmpty(corner: Corner): void {
    this.#empty.push(corner);
    this.zones = this.zones.filter((zone) => !isWithin(zone, corner));
  }
}
