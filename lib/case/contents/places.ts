/** The `sources` and `sites` tables. */
import { nearest } from "../problems.ts";
import type { Keys } from "../settings/settings.ts";
import type { Place, Settings, Site, SiteKind, SiteStatus, Source } from "../types.ts";
import { squash } from "../tables/header.ts";
import type { Table } from "../tables/table.ts";

export interface Context {
  keys: Keys;
  settings: Settings;
  hasDistances: boolean;
}

/** A place, and the row that it came from. */
export interface Listed<T extends Place = Place> {
  place: T;
  table: Table;
  row: number;
}

/** Without its undefined fields, so that it equals its own copy through JSON. */
export function defined<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([, v]) => v !== undefined)) as T;
}

const DENSITY_REMEDY = "Give people/km² in a density column, or set default_density in case.toml.";
const COORDINATE_REMEDY = "Give lon and lat in degrees, or list the roads in a distances table.";

function checkPlaceColumns(table: Table, { keys, hasDistances }: Context): void {
  const absent = ["lon", "lat"].filter((name) => !table.has(name));
  if (absent.length === 1 || (absent.length === 2 && !hasDistances)) {
    const projected =
      ` For projected coordinates, set crs under [${table.options.table}] in case.toml.`;
    table.lacksColumn(absent.join(" or "), COORDINATE_REMEDY + projected);
  }
  if (!table.has("density") && !keys.has("default_density")) {
    table.lacksColumn("density", DENSITY_REMEDY);
  }
}

function placeOf(table: Table, row: number, { keys, hasDistances }: Context): Place {
  const id = table.text(row, "id");
  if (/^\d(\.\d+)?e\+\d+$/i.test(id) || /\p{Cc}/u.test(id)) {
    const remedy = "Format the column as text, and enter each id in full on one line.";
    table.error(row, "id", "is an id that was rounded or broken.", remedy);
  }
  const [lon, lat] = [table.number(row, "lon"), table.number(row, "lat")];
  const unplaced = lon === undefined && lat === undefined;
  if (table.has("lon") && table.has("lat") && !(unplaced && hasDistances)) {
    const remedy =
      `${COORDINATE_REMEDY} To leave such rows out, set skip_unplaced = true under [${table.options.table}] in case.toml.`;
    if (lon === undefined) table.lacks(row, "lon", remedy);
    if (lat === undefined) table.lacks(row, "lat", remedy);
  }
  const density = table.number(row, "density") ?? keys.get("default_density") as number | undefined;
  if (density === undefined && table.has("density")) table.lacks(row, "density", DENSITY_REMEDY);
  return { id, name: table.text(row, "name") || id, lon, lat, densityPerKm2: density ?? NaN };
}

/** A register of hospitals often lists closed ones too. */
function warnOfClosed(table: Table, listed: Listed[]): void {
  const index = table.headers.findIndex((header) => squash(header) === "status");
  const header = table.headers[index];
  const heeded = [
    ...table.options.keep.keys(),
    ...table.options.drop.keys(),
    ...table.options.ignore,
  ].map(squash);
  if (index < 0 || heeded.includes("status")) return;
  const closed = listed.filter(({ row }) => /^\s*closed\s*$/i.test(table.raw(row, index)));
  if (closed.length === 0) return;
  table.problems.warn(
    { file: table.grid.file, column: header },
    `says "closed" in ${closed.length} of the rows that count as sources.`,
    `To leave them out, set keep.${header} = ["open"] under [sources] in case.toml. ` +
      `To count them, set ignore = ["${header}"] there.`,
  );
}

export function readSources(table: Table, rows: number[], context: Context): Listed<Source>[] {
  checkPlaceColumns(table, context);
  const bases = ["waste_kg", "beds", "population", "medical_staff"].filter((name) =>
    table.has(name)
  );
  if (bases.length === 0) {
    table.lacksColumn(
      "waste_kg, beds, or population with medical_staff",
      'Add one, or name it: columns.waste_kg = "…" under [sources] in case.toml.',
    );
  }
  const listed = rows.flatMap((row) => {
    const [wasteKg, beds, population, medicalStaff] = [
      table.number(row, "waste_kg"),
      table.number(row, "beds"),
      table.number(row, "population"),
      table.number(row, "medical_staff"),
    ];
    const known = wasteKg ?? beds ?? (population === undefined ? undefined : medicalStaff);
    if (known === undefined && bases.length > 0) {
      const column = population !== undefined ? "medical_staff" : bases[0];
      const message = table.where(row, column).value ? "stands for no value" : "is empty";
      if (context.keys.get("sources.skip_unknown_waste")) {
        const remedy = "Their waste is in no total and no plan.";
        table.warn(row, column, `${message}, so this source is left out.`, remedy);
        return [];
      }
      table.error(
        row,
        column,
        `${message}, so this source's waste is unknown.`,
        "Fill it in, or set skip_unknown_waste = true under [sources] in case.toml.",
      );
    }
    const place = { ...placeOf(table, row, context), wasteKg, beds, population, medicalStaff };
    return [{ place: defined(place), table, row }];
  });
  const byBeds = listed.some(({ place }) =>
    place.wasteKg === undefined && place.beds !== undefined
  );
  if (byBeds && context.settings.waste.bedKg === undefined) {
    table.problems.error(
      { file: table.grid.file, column: table.columns.get("beds")!.header },
      "gives beds, but nothing says how much waste a bed makes.",
      "Set bed_kg, in kg a bed a day, under [waste] in case.toml.",
    );
  }
  warnOfClosed(table, listed);
  return listed;
}

const KINDS: Record<SiteKind, RegExp> = {
  storage: /^(storage(only|site|centre|center)?|暂存|贮存|储存)$/,
  fixed: /^(fixed(site|plant|centre|center)?|固定式?)$/,
  mobile: /^(mobile(site|plant|centre|center)?|移动式?)$/,
};
const STATUSES: Record<SiteStatus, RegExp> = {
  candidate: /^(candidate|候选)$/,
  open: /^(open|开放)$/,
  closed: /^(closed|关闭)$/,
};

function choice<T extends string>(
  table: Table,
  row: number,
  column: string,
  of: Record<T, RegExp>,
) {
  const text = table.text(row, column);
  const names = Object.keys(of) as T[];
  const chosen = names.find((name) => of[name].test(squash(text)));
  if (text && !chosen) {
    const near = nearest(text, names, 2);
    const remedy = `${near ? `Did you mean ${near}? ` : ""}Use one of ${names.join(", ")}.`;
    table.error(row, column, `is not a ${column} of site.`, remedy);
  }
  return chosen;
}

export function readSites(table: Table, rows: number[], context: Context): Listed<Site>[] {
  checkPlaceColumns(table, context);
  const listed = rows.map((row) => {
    const kind = choice(table, row, "kind", KINDS);
    const capacityKg = table.number(row, "capacity_kg");
    const units = table.number(row, "units") ?? 0;
    if (kind === "fixed" && capacityKg === undefined && table.has("capacity_kg")) {
      table.lacks(row, "capacity_kg", "Give the kg a day that a fixed site can treat.");
    } else if (kind && kind !== "fixed" && capacityKg) {
      const remedy = kind === "mobile"
        ? "Leave it empty, and set unit_capacity_kg and max_units under [mobile] in case.toml."
        : "Leave it empty, or make the site fixed. What a site can hold goes in storage_kg.";
      table.error(row, "capacity_kg", `is for fixed sites, and this is a ${kind} site.`, remedy);
    }
    const ownMost = table.number(row, "max_units");
    for (const [column, count] of [["units", units], ["max_units", ownMost ?? 0]] as const) {
      if (kind && kind !== "mobile" && count) {
        const message = `is for mobile sites, and this is a ${kind} site.`;
        table.error(row, column, message, "Leave it empty.");
      } else if (count % 1) {
        table.error(row, column, "is not a whole number.", "Give a count of mobile units.");
      }
    }
    const maxUnits = ownMost ?? context.settings.mobile.maxUnits;
    if (kind === "mobile" && units > maxUnits) {
      const where = ownMost === undefined ? "under [mobile] in case.toml" : "in this row";
      const remedy = `Lower it, or raise max_units ${where}.`;
      table.error(row, "units", `is more than max_units, which is ${maxUnits}.`, remedy);
    }
    const infectionProbability = table.number(row, "infection_probability");
    if (infectionProbability! > 1) {
      table.error(row, "infection_probability", "is more than 1.", "Write 2% or 0.02, not 2.");
    }
    const place: Site = {
      ...placeOf(table, row, context),
      kind: kind ?? "storage",
      storageKg: table.number(row, "storage_kg") ?? NaN,
      capacityKg: kind === "fixed" ? capacityKg : undefined,
      dailyCost: table.number(row, "daily_cost"),
      costPerKg: table.number(row, "cost_per_kg"),
      emissionsPerKg: table.number(row, "emissions_per_kg"),
      infectionProbability,
      radiusKm: table.number(row, "radius_km"),
      maxUnits: kind === "mobile" ? ownMost : undefined,
      units,
      status: choice(table, row, "status", STATUSES) ?? "candidate",
    };
    return { place: defined(place), table, row };
  });
  if (!table.has("capacity_kg") && listed.some(({ place }) => place.kind === "fixed")) {
    table.lacksColumn("capacity_kg", "Add it, with the kg a day that each fixed site can treat.");
  }
  return listed;
}
