import { buildCase } from "../../lib/case/build.ts";
import { csvRows, pathTo } from "../support.ts";

const FOLDER = Deno.env.get("CVRP") ?? pathTo("../shared/reference/cvrp");

/** Uchoa et al.'s instances, with their best known lengths. */
export const instances = () =>
  csvRows(`${FOLDER}/best.csv`)
    .map(([name, best]) => ({ name, best: Number(best), path: `${FOLDER}/${name}.vrp` }));

/** A VRPLIB file as a case: the depot is a plant, and every rounded distance is listed. */
export function caseOfInstance(path) {
  const text = Deno.readTextFileSync(path);
  const section = (name) =>
    text.split(`${name}_SECTION`)[1].split(/[A-Z]/)[0].trim().split("\n")
      .map((line) => line.trim().split(/\s+/).map(Number));
  const places = section("NODE_COORD");
  return buildCase({
    settings: { default_density: 1, "truck.capacity_kg": +text.match(/CAPACITY\s*:\s*(\d+)/)[1] },
    sources: section("DEMAND").slice(1).map(([id, waste_kg]) => ({ id: `N${id}`, waste_kg })),
    sites: [{ id: "N1", kind: "fixed", storage_kg: 1e6, capacity_kg: 1e6 }],
    distances: places.flatMap(([a, x, y], i) =>
      places.slice(0, i).map(([b, u, v]) => (
        { from: `N${a}`, to: `N${b}`, km: Math.round(Math.hypot(x - u, y - v)) }
      ))
    ),
  }, { onWarning() {} });
}
