/** The paper's Tables 1 to 4 against the case, cell by cell. */
import { type Case, estimateWaste } from "../../lib/mod.ts";
import { scenarios } from "../study.ts";
import { paper, publishedWaste } from "./published.ts";

/** Published and ours, with the largest difference that rounding could explain. */
export type Comparison = [published: number, ours: number | undefined, tolerance?: number];

/** Table 4 was computed from unrounded counts of staff, which Table 1 rounds to whole people. */
export const WASTE_TOLERANCE_KG = 0.25;

export const agrees = ([published, ours, tolerance = 0]: Comparison): boolean =>
  ours !== undefined && Math.abs(published - ours) <= tolerance;

export const wasteCells = (study: Case): Comparison[] =>
  [1, 2, 3].flatMap((t) => {
    const ours = estimateWaste(study, scenarios[t - 1]);
    return publishedWaste(t).map((kg, i): Comparison => [kg, ours[i]?.kg, WASTE_TOLERANCE_KG]);
  });

/** The cells of Tables 1, 2, 3 and 4. */
export function inputCells(study: Case): Comparison[][] {
  return [
    paper.table1.flatMap((row, i): Comparison[] => [
      [row.population_10k * 1e4, study.sources[i]?.population, 5000],
      [row.density_per_km2, study.sources[i]?.densityPerKm2],
      [row.medical_staff, study.sources[i]?.medicalStaff],
    ]),
    [
      ...paper.table2.flatMap((row): Comparison[] => [
        [row.daily_cost, study[row.kind].dailyCost],
        [row.cost_per_kg, study[row.kind].costPerKg],
      ]),
      [paper.table2[0].cost_per_kg_km, study.transport.costPerKgKm],
    ],
    paper.table3.flatMap((row): Comparison[] => {
      const site = study.sites.filter(({ kind }) => kind === row.kind)[row.no - 1];
      const capacityKg = site?.kind === "mobile" ? study.mobile.unitCapacityKg : site?.capacityKg;
      const storage: Comparison = [row.storage_kg, site?.storageKg];
      return row.kind === "storage" ? [storage] : [[row.capacity_kg, capacityKg], storage];
    }),
    wasteCells(study),
  ];
}
