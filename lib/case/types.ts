/** A validated case: plain data, safe to clone, hash and write as JSON. Amounts are kg a day. */
import type { FeatureCollection } from "geojson";
import type { Link } from "../core/paths.ts";

/** `paper` lets waste stay untreated in storage, as Eq. 6 does; `strict` treats all of it. */
export type Rules = "paper" | "strict";
export type SiteKind = "storage" | "fixed" | "mobile";
export type SiteStatus = "candidate" | "open" | "closed";

/** Coordinates are WGS84 degrees. Both are absent only where `distances` or `roads` is given. */
export interface Place {
  id: string;
  /** The id, when the table gives no name. */
  name: string;
  lon?: number;
  lat?: number;
  densityPerKm2: number;
}

/** Its waste comes from `wasteKg`, else `beds`, else `population` with `medicalStaff`. */
export interface Source extends Place {
  wasteKg?: number;
  beds?: number;
  population?: number;
  medicalStaff?: number;
}

/** A value of `Facility` replaces its kind's: the plant's, or at a `storage` site the centre's. */
export interface Site extends Place, Partial<Facility> {
  kind: SiteKind;
  storageKg: number;
  /** Fixed sites only. */
  capacityKg?: number;
  /** Mobile sites only. It replaces `mobile.maxUnits`. */
  maxUnits?: number;
  /** Mobile units there at the start. */
  units: number;
  status: SiteStatus;
}

/** How one source departs from its baseline. It has exactly one of `cases` and `wasteKg`. */
export interface Outbreak {
  source: string;
  cases?: number;
  /** The source's whole amount. */
  wasteKg?: number;
}

export interface Scenario {
  name: string;
  outbreaks: Outbreak[];
  /** Its chance among the scenarios, where the table gives one. */
  probability?: number;
}

/** A road. It holds both ways unless the reverse is listed too. */
export interface Distance {
  from: string;
  to: string;
  km: number;
  /** People along the route. */
  exposed?: number;
}

export interface TimelineDay {
  /** As the table numbers it; where the table has dates, 1 is the first of them. */
  day: number;
  /** YYYY-MM-DD, where the table has dates. */
  date?: string;
  outbreaks: Outbreak[];
}

/** The parameters of Eq. 15. */
export interface WasteRates {
  basicKg: number;
  ppeKg: number;
  testKg: number;
  patientKg: number;
  ppeRate: number;
  ppeRateOutbreak: number;
  testRate: number;
  testRateOutbreak: number;
  bedKg?: number;
  /** Outbreak measures start where cases are above zero and at least this many. */
  outbreakMinCases: number;
}

export interface Transport {
  costPerKgKm: number;
  circuity: number;
  accidentRatePerKm: number;
  releaseProbability: number;
  corridorWidthKm: number;
  /** Who a road exposes: the people along its whole corridor, or those around one point of it. */
  exposure: "corridor" | "circle";
  /** In kg CO₂e. */
  emissionsPerKgKm: number;
}

export interface Facility {
  dailyCost: number;
  costPerKg: number;
  infectionProbability: number;
  radiusKm: number;
  /** In kg CO₂e. */
  emissionsPerKg: number;
}

export interface MobileFacility extends Facility {
  unitCapacityKg: number;
  maxUnits: number;
  unitPrice: number;
  moveCostPerKm: number;
  setupDays: number;
  leadDays: number;
}

/** The one kind of truck that `planRoutes` sends out. */
export interface Truck {
  capacityKg: number;
  costPerKm: number;
  speedKmh: number;
  /** At each stop. The trip's own site is not one. */
  stopMinutes: number;
  maxTripHours?: number;
  /** A truck's working day. It sets how many trucks the trips need, and limits no trip. */
  shiftHours: number;
}

/** The values of `case.toml` that the models use. */
export interface Settings {
  name: string;
  currency: string;
  rules: Rules;
  timeLimitHours: number;
  /** Short labels of what is assumed or synthetic, shown wherever the case's results are. */
  assumptions: string[];
  waste: WasteRates;
  transport: Transport;
  storage: Facility;
  fixed: Facility;
  mobile: MobileFacility;
  truck: Truck;
}

export interface Case extends Settings {
  sources: Source[];
  sites: Site[];
  /** `baseline` first, then the table's order. */
  scenarios: Scenario[];
  distances: Distance[];
  /** Pairs that `distances` lists as having no road. Each holds both ways unless the reverse is listed. */
  noRoads?: Pick<Distance, "from" | "to">[];
  /**
   * A road network, whose ids are places or junctions. Its shortest paths are found when they are
   * needed, and remembered for this array: to change a link, make a new array.
   */
  roads?: Link[];
  /** Every day from the first to the last, without gaps. Empty when the case has no timeline. */
  timeline: TimelineDay[];
  /** Like `assumptions`, but shown only with results that use the timeline. */
  timelineAssumptions: string[];
  /** Outlines for maps, wound as d3-geo expects. */
  boundaries?: FeatureCollection;
}
