/** How much waste each source makes (Eq. 15). */
import type { Case, Outbreak, Scenario, Source, WasteRates } from "../case/types.ts";
import { InputError } from "../core/errors.ts";

/** A source's kg a day, and the four terms of Eq. 15 that add up to it. */
export interface WasteTerms {
  kg: number;
  /** Everyday waste. A measured amount, or one estimated from beds, counts here. */
  basic_kg: number;
  ppe_kg: number;
  test_kg: number;
  patient_kg: number;
}

export interface WasteEstimate extends WasteTerms {
  scenario: string;
  source: string;
}

/** A scenario of the case, by name, or one made up for the occasion. */
export type ScenarioChoice = string | Scenario;

export function scenarioOf(region: Case, choice: ScenarioChoice): Scenario {
  if (typeof choice === "object" && Array.isArray(choice?.outbreaks)) return choice;
  const scenario = region.scenarios.find(({ name }) => name === choice);
  if (scenario) return scenario;
  const names = region.scenarios.map(({ name }) => name).join(", ");
  throw new InputError(`unknown scenario ${JSON.stringify(choice)}: ${region.name} has ${names}`);
}

function terms(basic_kg: number, ppe_kg: number, test_kg: number, patient_kg: number): WasteTerms {
  return { kg: basic_kg + ppe_kg + test_kg + patient_kg, basic_kg, ppe_kg, test_kg, patient_kg };
}

/** Eq. 15. A source without a population has no term for protective equipment or tests. */
export function sourceWaste(source: Source, rates: WasteRates, outbreak?: Outbreak): WasteTerms {
  if (outbreak?.wasteKg !== undefined) return terms(outbreak.wasteKg, 0, 0, 0);
  const cases = outbreak?.cases ?? 0;
  const patientKg = rates.patientKg * cases;
  if (source.wasteKg !== undefined) return terms(source.wasteKg, 0, 0, patientKg);
  if (source.beds !== undefined && rates.bedKg !== undefined) {
    return terms(source.beds * rates.bedKg, 0, 0, patientKg);
  }
  const { beds, population, medicalStaff } = source;
  if (beds !== undefined || population === undefined || medicalStaff === undefined) {
    throw new InputError(
      `source ${source.id} needs waste_kg, or beds with waste.bed_kg, or population with medical_staff`,
    );
  }
  const measures = cases > 0 && cases >= rates.outbreakMinCases ? 1 : 0;
  return terms(
    rates.basicKg * population,
    rates.ppeKg * medicalStaff * (rates.ppeRate + measures * rates.ppeRateOutbreak),
    rates.testKg * population * (rates.testRate + measures * rates.testRateOutbreak),
    patientKg,
  );
}

/** Each source's waste in one scenario, in the case's order. */
export function estimateWaste(region: Case, choice: ScenarioChoice = "baseline"): WasteEstimate[] {
  const { name, outbreaks } = scenarioOf(region, choice);
  const ids = new Set(region.sources.map(({ id }) => id));
  const bySource = new Map<string, Outbreak>();
  for (const outbreak of outbreaks) {
    const amount = outbreak.wasteKg ?? outbreak.cases;
    const fault = !ids.has(outbreak.source)
      ? "is not a source of the case"
      : bySource.has(outbreak.source)
      ? "is listed twice"
      : !(Number.isFinite(amount) && amount! >= 0)
      ? `needs cases or wasteKg of 0 or more, but has ${amount}`
      : undefined;
    if (fault) throw new InputError(`scenario ${name}: ${outbreak.source} ${fault}`);
    bySource.set(outbreak.source, outbreak);
  }
  return region.sources.map((source) => ({
    scenario: name,
    source: source.id,
    ...sourceWaste(source, region.waste, bySource.get(source.id)),
  }));
}

/** The same, as kg by source id. */
export function wasteBySource(region: Case, choice: ScenarioChoice): Map<string, number> {
  return new Map(estimateWaste(region, choice).map(({ source, kg }) => [source, kg]));
}
