/**
 * Inequalities that every plan meets, but that cut fractional points off the LP relaxation. Without
 * them, a plant that treats a tenth of its capacity pays only a tenth of its daily cost.
 */
import type { Case } from "../../case/types.ts";
import { sum, times } from "../../solver/linear.ts";
import type { Milp } from "../../solver/milp.ts";
import { type Day, roomAt } from "../blocks/day.ts";

/** A source rarely uses a farther plant. Leaving a cut out costs time, never exactness. */
const NEAREST_PLANTS = 8;

/**
 * If a site's plant is shut, what a source sends there can only stay, or travel onward. So the
 * rest of it needs the plant open.
 */
export function addCuts(milp: Milp, region: Case, day: Day): void {
  const { wasteKg, collect, deliver, plantOpen, storageOpen } = day;
  const plants = new Map(
    region.sites.filter(({ id }) => plantOpen.has(id)).map((site) => {
      const { id } = site;
      const onward = milp.continuous(`onward[${id}]`);
      const only = deliver.links.leaving(id).filter((k) => deliver.links.to(k) !== id);
      milp.equal(`passed_on[${id}]`, onward, { ...deliver.all, only });
      const mostStays = day.isPaper ? roomAt(region, site, true) : 0;
      return [id, { onward, mostStays }];
    }),
  );

  for (const [source, kg] of wasteKg) {
    const toPlants = Array.from(collect.links.leaving(source), (k) => {
      const { to, km } = collect.links.at(k);
      return { to, km, amount: collect.on(k) };
    }).filter(({ to }) => plants.has(to));
    for (const arc of toPlants.sort((a, b) => a.km - b.km).slice(0, NEAREST_PLANTS)) {
      const { onward, mostStays } = plants.get(arc.to)!;
      const [plant, storage] = [plantOpen.get(arc.to)!, storageOpen.get(arc.to)!];
      const stays = Math.min(kg, mostStays);
      const name = `[${source},${arc.to}]`;
      if (kg > stays) {
        const most = sum(times(kg - stays, plant), stays, onward);
        milp.atMost(`needs_plant${name}`, arc.amount, most, { lazy: true });
      }
      if (stays > 0) {
        const most = sum(times(kg, plant), times(stays, storage), onward);
        milp.atMost(`needs_site${name}`, arc.amount, most, { lazy: true });
      }
    }
  }
}
