/** A seeded rule that places a case's sites, for studies whose real sites are not known. */
import { geoBounds, geoContains } from "d3-geo";
import type { Feature } from "geojson";
import type { Case, Site, Source } from "../case/types.ts";
import { InputError } from "../core/errors.ts";
import { generator } from "../core/seeded.ts";
import { EARTH_RADIUS_KM, greatCircleKm as km } from "./roads.ts";

const CATCHMENT_KM = 60;
const NEAREST_KM = 5;
const FARTHEST_KM = 15;
const CLEARANCE_KM = 3;
const MOBILE_CHOICES = 3;
const ATTEMPTS = 1000;

type Point = { lon: number; lat: number };
type Seat = Source & Point;
type Random = () => number;

const size = (seat: Seat): number => seat.population ?? seat.beds ?? seat.wasteKg ?? 0;
const kmToNearest = (point: Point, others: Point[]): number =>
  others.reduce((least, other) => Math.min(least, km(point, other)), Infinity);

/** One seat, with a chance in proportion to its population. */
function drawBySize(seats: Seat[], random: Random): Seat {
  let rest = random() * seats.reduce((total, seat) => total + size(seat), 0);
  return seats.find((seat) => (rest -= size(seat)) < 0) ?? seats[0];
}

/** The source beside which each site will stand. */
function drawHosts(sites: Site[], seats: Seat[], random: Random): Map<Site, Seat> {
  const hosts = new Map<Site, Seat>();
  const ofKind = (kind: Site["kind"]) => sites.filter((site) => site.kind === kind);
  const drawUnused = (pool: Seat[]): Seat => {
    const used = new Set(hosts.values());
    const unused = pool.filter((seat) => !used.has(seat));
    return drawBySize(unused.length ? unused : pool.length ? pool : seats, random);
  };

  const catchment = (seat: Seat) =>
    seats.reduce((sum, other) => sum + (km(seat, other) <= CATCHMENT_KM ? size(other) : 0), 0);
  const ranked = seats.map((seat) => ({ seat, people: catchment(seat) }))
    .sort((a, b) => b.people - a.people).map(({ seat }) => seat);
  const third = Math.ceil(seats.length / 3);
  const plants = ofKind("fixed");
  const meanKg = plants.reduce((sum, site) => sum + (site.capacityKg ?? 0), 0) / plants.length;
  for (const plant of plants) {
    const isLarge = (plant.capacityKg ?? 0) >= meanKg;
    hosts.set(plant, drawUnused(isLarge ? ranked.slice(0, third) : ranked.slice(third)));
  }

  const covered: Seat[] = [];
  for (const site of ofKind("mobile")) {
    const farthest = seats.map((seat) => ({ seat, km: kmToNearest(seat, covered) }))
      .sort((a, b) => b.km - a.km || 0).slice(0, covered.length ? MOBILE_CHOICES : undefined);
    const host = drawBySize(farthest.map(({ seat }) => seat), random);
    covered.push(host);
    hosts.set(site, host);
  }

  for (const site of ofKind("storage")) hosts.set(site, drawUnused(seats));
  return hosts;
}

/** A point in a random direction from the host, rounded to about 10 m. */
function drawNear(host: Point, random: Random): Point {
  const degrees = (NEAREST_KM + random() * (FARTHEST_KM - NEAREST_KM)) / EARTH_RADIUS_KM *
    180 / Math.PI;
  const bearing = random() * 2 * Math.PI;
  const lon = host.lon + degrees * Math.sin(bearing) / Math.cos(host.lat * Math.PI / 180);
  const round = (value: number) => Number(value.toFixed(4));
  return {
    lon: round((lon + 540) % 360 - 180),
    lat: round(host.lat + degrees * Math.cos(bearing)),
  };
}

/** Finds the outline around a point. Latitudes are compared first, which is far quicker. */
function outlineFinder(features: Feature[]): (point: Point) => Feature | undefined {
  const bounds = features.map((feature) => geoBounds(feature));
  return ({ lon, lat }) =>
    features.find((feature, i) =>
      lat >= bounds[i][0][1] && lat <= bounds[i][1][1] && geoContains(feature, [lon, lat])
    );
}

function seatsOf(region: Case, seed: number): Seat[] {
  if (!Number.isInteger(seed) || seed < 0 || seed >= 2 ** 32) {
    throw new InputError(`A layout's seed must be a whole number from 0 to 2³² − 1, not ${seed}.`);
  }
  const unplaced = region.sources.find(({ lon, lat }) => lon === undefined || lat === undefined);
  if (unplaced) {
    throw new InputError(`Cannot draw a site layout: source ${unplaced.id} has no lon and lat.`);
  }
  const siteIds = new Set(region.sites.map((site) => site.id));
  const road = [region.distances, region.noRoads ?? [], region.roads ?? []].flat()
    .find(({ from, to }) => siteIds.has(from) || siteIds.has(to));
  if (road) {
    throw new InputError(
      `Cannot draw a site layout: the distance from ${road.from} to ${road.to} would no longer ` +
        "hold once the sites move. Leave out the distances table, and any roads table.",
    );
  }
  return region.sources as Seat[];
}

/**
 * The case with its sites placed afresh. Only their positions and densities change, and the result
 * depends on the seed, never on where the sites stood before. Each site is given a host source,
 * drawn with a chance in proportion to population (or beds, or waste):
 *
 * - A fixed plant of at least the mean capacity: from the third of the sources with most people
 *   within 60 km. A smaller plant: from the others. No two share a host while one is free.
 * - A mobile site: from the three sources farthest from the mobile sites' hosts so far.
 * - A storage centre: from the sources that host nothing yet.
 *
 * It stands 5 to 15 km from its host, inside the outlines, and at least 3 km from every source and
 * every other site. It takes the density of the nearest source in the same outline, or of the
 * nearest source where there is no such outline.
 */
export function drawSiteLayout(region: Case, seed: number): Case {
  const seats = seatsOf(region, seed);
  const random = generator(seed);
  const outlines = (region.boundaries?.features ?? [])
    .filter((feature) => feature.geometry?.type.endsWith("Polygon"));
  const outlineAround = outlineFinder(outlines);
  const hosts = drawHosts(region.sites, seats, random);
  const taken: Point[] = [...seats];

  const sites = region.sites.map((site): Site => {
    const host = hosts.get(site)!;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const point = drawNear(host, random);
      if (kmToNearest(point, taken) < CLEARANCE_KM) continue;
      const outline = outlineAround(point);
      if (outlines.length && !outline) continue;
      const nearest = seats.toSorted((a, b) => km(point, a) - km(point, b));
      const district = outline &&
        nearest.find((seat) => geoContains(outline, [seat.lon, seat.lat]));
      taken.push(point);
      return { ...site, ...point, densityPerKm2: (district ?? nearest[0]).densityPerKm2 };
    }
    throw new InputError(
      `Cannot place site ${site.id}: no point ${NEAREST_KM} to ${FARTHEST_KM} km from ${host.id} ` +
        `is inside the outlines and ${CLEARANCE_KM} km clear of the other places.`,
    );
  });
  const labelled = region.assumptions.some((text) => /site layout/i.test(text));
  const label = labelled ? [] : ["The site layout is drawn by a seeded rule, not observed."];
  return { ...region, sites, assumptions: [...region.assumptions, ...label] };
}
