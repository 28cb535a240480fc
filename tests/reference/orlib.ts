import { join } from "node:path";
import { pathTo } from "../support.ts";

/**
 * Writes an OR-Library instance as a case. A warehouse is a fixed plant, a customer a source, and a
 * km costs 1 for each kg. `capacityKg` replaces every warehouse's own.
 */
export function writeOrlibCase(folder: string, instance: string, capacityKg?: number) {
  const numbers = Deno.readTextFileSync(pathTo(`../shared/reference/${instance}.txt`))
    .trim().split(/\s+/).map(Number);
  let read = 0;
  const take = (count: number) => numbers.slice(read, read += count);
  const [m, n] = take(2);
  const sites = ["id,kind,storage_kg,capacity_kg,daily_cost"];
  const [sources, distances] = [["id,waste_kg"], ["from,to,km"]];
  for (let i = 0; i < m; i++) {
    const [own, cost] = take(2);
    sites.push(`W${i},fixed,0,${capacityKg ?? own},${cost}`);
  }
  for (let j = 0; j < n; j++) {
    const [demand] = take(1);
    sources.push(`C${j},${demand}`);
    take(m).forEach((cost, i) => distances.push(`C${j},W${i},${cost / demand}`));
  }
  for (const [name, rows] of Object.entries({ sites, sources, distances })) {
    Deno.writeTextFileSync(join(folder, `${name}.csv`), rows.join("\n"));
  }
  Deno.writeTextFileSync(
    join(folder, "case.toml"),
    `default_density = 100
     transport.cost_per_kg_km = 1
     storage.daily_cost = 0
     fixed.cost_per_kg = 0`,
  );
}
