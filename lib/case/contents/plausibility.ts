/** Amounts that can be read, but are more likely in another unit than true. */
import { readable } from "../../core/format.ts";
import type { Settings, Source } from "../types.ts";
import type { Problems } from "../problems.ts";
import type { Listed } from "./places.ts";

/** Each bound is our own, set wide enough that only a slip of unit or period should pass it. */
const BED_KG = [0.005, 25];
const MOST_PERSON_KG = 0.1;
/** A smaller "population" may be a hospital's patients, and not a district's people. */
const LEAST_DISTRICT = 5000;
const MOST_DENSITY = 200_000;
const TRUST = "If it is right, set trust_amounts = true under [input] in case.toml.";

export function checkAmounts(
  sources: Listed<Source>[],
  sites: Listed[],
  { waste }: Settings,
  problems: Problems,
): void {
  const doubt = ({ table, row }: Listed, column: string, message: string) =>
    table.warn(
      row,
      column,
      message,
      `Check the unit and the period, and set units.${column} under [${table.options.table}] if need be. ${TRUST}`,
    );
  for (const entry of sources) {
    const { place: { wasteKg, beds, population, medicalStaff }, table, row } = entry;
    // A population without medical staff is no basis for waste, but it still gives a scale.
    const spare = table.headers.findIndex((header) => /^population$/i.test(header));
    const people = population ?? Number(table.raw(row, spare));
    if (wasteKg && beds && (wasteKg / beds < BED_KG[0] || wasteKg / beds > BED_KG[1])) {
      doubt(
        entry,
        "waste_kg",
        `is ${readable(wasteKg / beds)} kg a bed a day, which is implausible.`,
      );
    } else if (wasteKg && people >= LEAST_DISTRICT && wasteKg / people > MOST_PERSON_KG) {
      doubt(
        entry,
        "waste_kg",
        `is ${readable(wasteKg / people)} kg a person a day, which is implausible.`,
      );
    } else if (medicalStaff! > population!) {
      doubt(entry, "population", "is less than its medical staff.");
    }
  }
  for (const entry of [...sources, ...sites]) {
    const density = entry.table.number(entry.row, "density");
    if (density! > MOST_DENSITY) {
      doubt(entry, "density", `is ${readable(density!)} people/km², which is implausible.`);
    }
  }
  for (
    const [key, kg, most] of [["bed_kg", waste.bedKg, BED_KG[1]], [
      "basic_kg",
      waste.basicKg,
      MOST_PERSON_KG,
    ]] as const
  ) {
    if (kg! > most) {
      problems.warn(
        { file: "case.toml" },
        `waste.${key} is ${kg} kg a day, which is implausible.`,
        TRUST,
      );
    }
  }
}
