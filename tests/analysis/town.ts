import { buildCase } from "../../lib/case/mod.ts";
import "../support.ts";

/**
 * One hospital with 100 kg, 10 km from a plant of 150 kg a day that can store 100 kg. With
 * transport at t, a treated kg costs 10 t + 1 and a stored one 10 t + 0.5. The open site costs 90.
 */
export const town = buildCase({
  settings: { default_density: 100 },
  sources: [{ id: "H", waste_kg: 100 }],
  sites: [{ id: "F", kind: "fixed", capacity_kg: 150, storage_kg: 100 }],
  scenarios: [{ scenario: "surge", source: "H", waste_kg: 200 }],
  distances: [{ from: "H", to: "F", km: 10 }],
});
export const PRICE = "transport.cost_per_kg_km";
