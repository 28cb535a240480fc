/** A plan small enough to work out by hand. */
import { buildCase } from "../../lib/case/mod.ts";

export const region = buildCase({
  settings: { rules: "paper", default_density: 100, "transport.cost_per_kg_km": 0.5 },
  sources: [{ id: "A", waste_kg: 300 }, { id: "B", waste_kg: 100 }],
  sites: [
    { id: "S", kind: "storage", storage_kg: 100 },
    { id: "F", kind: "fixed", storage_kg: 0, capacity_kg: 250 },
    { id: "M", kind: "mobile", storage_kg: 0 },
  ],
  distances: [
    { from: "A", to: "S", km: 10, exposed: 1e6 },
    { from: "S", to: "F", km: 20, exposed: 1e6 },
    { from: "B", to: "M", km: 40, exposed: 1e6 },
  ],
});

const shut = { storage_open: false, plant_open: false, units: 0, stored_kg: 0, treated_kg: 0 };

/** Its risks at sites are round numbers, not the case's: nothing under test recomputes them. */
export const plan = {
  scenario: "baseline",
  rules: "paper",
  status: "optimal",
  gap: 0,
  cost: 6615,
  risk: 5000,
  untreated_kg: 50,
  cost_breakdown: {
    collection: 3500,
    delivery: 2500,
    storage: 25,
    fixed_treatment: 250,
    mobile_treatment: 200,
    storage_opening: 20,
    fixed_opening: 70,
    mobile_opening: 50,
  },
  risk_breakdown: {
    collection: 2520,
    delivery: 1800,
    storage: 80,
    fixed_treatment: 500,
    mobile_treatment: 100,
  },
  sites: [
    { ...shut, id: "S", storage_open: true, stored_kg: 50 },
    { ...shut, id: "F", plant_open: true, treated_kg: 250 },
    { ...shut, id: "M", plant_open: true, treated_kg: 100, units: 1 },
  ],
  flows: [
    { from: "A", to: "S", leg: "collect", kg: 300 },
    { from: "B", to: "M", leg: "collect", kg: 100 },
    { from: "S", to: "F", leg: "deliver", kg: 250 },
    { from: "M", to: "M", leg: "deliver", kg: 100 },
  ],
};
