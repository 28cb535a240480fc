/** Makes a day of the flows that a user gives, and lists each of the case's rules that it breaks. */
import type { GivenFlows } from "../../case/flows.ts";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { precise } from "../../core/format.ts";
import { total } from "../../core/sums.ts";
import { RELATIVE_SLACK, slackKg } from "../../core/tolerances.ts";
import { roomAt } from "../../model/blocks/day.ts";
import type { DayResult, Flow, SiteUse } from "../../model/blocks/read_day.ts";
import { plantAt } from "../../model/facilities.ts";
import { placeFinder } from "../../model/place_finder.ts";
import { roadsOf } from "../../model/roads.ts";

export type BrokenRule = {
  rule:
    | "collection"
    | "road"
    | "route"
    | "balance"
    | "closed"
    | "capacity"
    | "storage"
    | "limit"
    | "own";
  /** The place, the measure or the row. */
  subject: string;
  /** By how much: kg a day, or a limit's own unit. It is null for a row of the user's own. */
  excess: number | null;
  message: string;
};

const kgIn = (flows: { kg?: number }[] = []): number => total(flows, ({ kg = 0 }) => kg);
const kgText = (kg: number): string =>
  `${precise(kg).replace(/(\.\d*?)0+$/, "$1").replace(/\.$/, "")} kg a day`;

/** Every flow with its amount and its leg, and one flow for each pair of places. */
function filledIn({ flows }: GivenFlows, wasteKg: Map<string, number>): Flow[] {
  const leaving = Map.groupBy(flows, ({ from }) => from);
  type Part = { from: string; to: string; kg(path: string[]): number };
  const parts = flows.flatMap(({ from, to, kg, plant }): Part[] => {
    const amount = (path: string[]): number => kg ?? restAt(from, to, path);
    return [{ from, to, kg: amount }, ...plant ? [{ from: to, to: plant, kg: amount }] : []];
  });
  const arriving = Map.groupBy(parts.filter(({ from, to }) => from !== to), ({ to }) => to);
  function restAt(id: string, end: string, path: string[]): number {
    if (path.includes(id)) {
      throw new InputError(`The flows through ${path.join(", ")} run in a circle. Give their kg.`);
    }
    // What other sites deliver to a plant is treated there, and is not its own centre's to send.
    const has = wasteKg.get(id) ?? total(
      arriving.get(id)?.filter(({ from }) => end !== id || wasteKg.has(from)) ?? [],
      ({ kg }) => kg([...path, id]),
    );
    const passed = flows.filter(({ to, plant }) => to === id && plant);
    const passedKg = total(passed, ({ from, kg }) => kg ?? restAt(from, id, [...path, id]));
    return Math.max(0, has - kgIn(leaving.get(id)) - passedKg);
  }
  return [...Map.groupBy(parts, ({ from, to }) => `${from}\n${to}`).values()].map((same): Flow => {
    const [{ from, to }] = same;
    const kg = total(same, ({ kg }) => kg([]));
    return { from, to, leg: wasteKg.has(from) ? "collect" : "deliver", kg };
  }).filter(({ kg }) => kg > 0);
}

export function givenDay(
  region: Case,
  wasteKg: Map<string, number>,
  given: GivenFlows,
): { day: DayResult; broken: BrokenRule[] } {
  const flows = filledIn(given, wasteKg);
  const [leaving, arriving] = [Map.groupBy(flows, (f) => f.from), Map.groupBy(flows, (f) => f.to)];
  const slack = slackKg(total(wasteKg.values()));
  const broken: BrokenRule[] = [];
  const atMost = (
    rule: BrokenRule["rule"],
    subject: string,
    kg: number,
    most: number,
    message: string,
  ): void => {
    if (kg > most + slack + RELATIVE_SLACK * most) {
      broken.push({ rule, subject, excess: kg - most, message });
    }
  };

  for (const [id, kg] of wasteKg) {
    const sent = kgIn(leaving.get(id));
    const message = `${id} makes ${kgText(kg)}, but sends ${kgText(sent)}.`;
    atMost("collection", id, Math.max(kg, sent), Math.min(kg, sent), message);
  }

  const isPaper = region.rules === "paper";
  const sites = region.sites.map((site): SiteUse => {
    const { id, status } = site;
    const plant = plantAt(region, site);
    const into = arriving.get(id) ?? [];
    const collected = kgIn(into.filter(({ leg }) => leg === "collect"));
    let own = kgIn(into.filter(({ from }) => from === id));
    const delivered = kgIn(into.filter(({ leg, from }) => leg === "deliver" && from !== id));
    const sent = kgIn(leaving.get(id)?.filter(({ to }) => to !== id));
    const rest = collected - sent - own;
    if (plant && !given.listsTreatment && rest > slack) {
      const listed = into.find(({ from }) => from === id);
      if (listed) listed.kg += rest;
      else flows.push({ from: id, to: id, leg: "deliver", kg: rest });
      own += rest;
    }
    const relayed = plant ? Math.min(delivered, Math.max(0, sent + own - collected)) : delivered;
    const treated = plant ? own + delivered - (relayed > slack ? relayed : 0) : 0;
    const left = collected + delivered - sent - treated;
    const stays = left > slack ? left : 0;
    const received = collected + delivered;

    if (status === "closed") {
      atMost("closed", id, received, 0, `${id} is closed, but receives ${kgText(received)}.`);
    }
    atMost(
      "balance",
      id,
      sent + treated,
      received,
      `${id} treats and passes on ${kgText(sent + treated)}, but receives ${kgText(received)}.`,
    );
    if (plant) {
      atMost(
        "route",
        id,
        relayed,
        0,
        `${id} passes on ${kgText(relayed)} that other sites deliver to its plant.`,
      );
      atMost(
        "capacity",
        id,
        treated,
        plant.capacityKg,
        `${id} treats ${kgText(treated)}, but its capacity is ${kgText(plant.capacityKg)}.`,
      );
    } else {
      atMost(
        "route",
        id,
        delivered + own,
        0,
        `${id} has no plant, but sites deliver ${kgText(delivered + own)} to it.`,
      );
    }
    const room = isPaper ? roomAt(region, site, true) : 0;
    atMost(
      "storage",
      id,
      stays,
      room,
      `${id} keeps ${kgText(stays)} untreated, but ` +
        (isPaper ? `has room for ${kgText(room)}.` : "strict rules let none stay."),
    );
    return {
      id,
      storage_open: status === "open" || stays > 0 || (!isPaper && collected + relayed > slack),
      plant_open: !!plant && (status === "open" || treated > 0),
      stored_kg: stays,
      treated_kg: treated,
    };
  });

  const [roads, placeOf] = [
    roadsOf(region),
    placeFinder(region, [...region.sources, ...region.sites]),
  ];
  const onRoads = flows.filter(({ from, to, kg }) => {
    if (roads(placeOf(from), placeOf(to))) return true;
    const message = `No road leads from ${from} to ${to}, so no measure counts hauling these ${
      kgText(kg)
    }.`;
    broken.push({ rule: "road", subject: from, excess: kg, message });
    return false;
  });
  return { day: { flows: onRoads, sites, left: [] }, broken };
}
