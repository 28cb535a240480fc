/**
 * Inequalities that every plan meets, but that cut fractional points off the LP relaxation. Without
 * them, a plant that treats a tenth of its capacity pays only a tenth of its daily cost.
 */
import type { Case } from "../../case/types.ts";
import { sum, times } from "../../solver/linear.ts";
import type { Arc, Network } from "./network.ts";

/** A source rarely uses a farther plant. Leaving a cut out costs time, never exactness. */
const NEAREST_PLANTS = 8;

/**
 * If a site's plant is shut, what a source sends there can only stay, or travel onward. So the
 * rest of it needs the plant open.
 */
export function addCuts(region: Case, network: Network, wasteKg: Map<string, number>): void {
  const { milp, arcs, plantOpen, storageOpen } = network;
  const leaving = Map.groupBy(arcs, ({ from }) => from);
  const plants = new Map(
    region.sites.filter(({ id }) => plantOpen.has(id)).map(({ id, storageKg }) => {
      const onward = milp.continuous(`onward[${id}]`);
      const elsewhere = leaving.get(id)!.filter(({ to }) => to !== id).map(({ kg }) => kg);
      milp.equal(`passed_on[${id}]`, onward, sum(elsewhere));
      const mostStays = region.rules === "paper" ? storageKg * 24 / region.timeLimitHours : 0;
      return [id, { onward, mostStays }];
    }),
  );

  for (const [source, kg] of wasteKg) {
    const toPlants: Arc[] = leaving.get(source)?.filter(({ to }) => plants.has(to)) ?? [];
    for (const arc of toPlants.sort((a, b) => a.km - b.km).slice(0, NEAREST_PLANTS)) {
      const { onward, mostStays } = plants.get(arc.to)!;
      const [plant, storage] = [plantOpen.get(arc.to)!, storageOpen.get(arc.to)!];
      const stays = Math.min(kg, mostStays);
      const name = `[${source},${arc.to}]`;
      if (kg > stays) {
        const most = sum(times(kg - stays, plant), stays, onward);
        milp.atMost(`needs_plant${name}`, arc.kg, most, { lazy: true });
      }
      if (stays > 0) {
        const most = sum(times(kg, plant), times(stays, storage), onward);
        milp.atMost(`needs_site${name}`, arc.kg, most, { lazy: true });
      }
    }
  }
}
