/** Random flow networks with gates, written in every form that a user might choose. */
import { Milp, sum, times } from "../../lib/solver/mod.ts";
import { dice } from "./exact.ts";

/**
 * Three sources feed three hubs, which trade among themselves and feed three outlets. Hubs may have
 * a supply or a demand. `other` is a second objective, on which many of the cheapest plans differ.
 * The amounts are in the `unit` given, which changes neither objective.
 */
export function flowModel(seed: number, unit = 1) {
  const { between, pick } = dice(seed);
  const milp = new Milp();
  const [costs, others, arcs] = [[], [], []];
  const arc = (from, to, price = between(0, 4), upper = pick(40, ...Array(8).fill(Infinity))) => {
    const kg = milp.continuous(`${from}-${to}`, { upper: upper * unit });
    costs.push(times(price / unit, kg));
    others.push(times(between(0, 9) / unit, kg));
    arcs.push({ from, to, kg });
  };
  const [sources, hubs, outlets] = [..."sho"].map((letter) => [0, 1, 2].map((i) => letter + i));
  for (const source of sources) {
    for (const hub of hubs) if (between(0, 5)) arc(source, hub);
    if (!between(0, 3)) arc(source, pick(...outlets));
    if (between(0, 2)) arc(source, "away", between(20, 60));
  }
  for (const hub of hubs) {
    for (const to of hubs) if (to !== hub && !between(0, 3)) arc(hub, to);
    for (const outlet of outlets) if (between(0, 5)) arc(hub, outlet);
    if (!between(0, 4)) arc("outside", hub, -between(0, 4), 15);
  }
  const at = (end, id) => arcs.filter((one) => one[end] === id).map(({ kg }) => kg);
  const tie = () => milp.equal("tie", pick(...arcs).kg, sum(pick(...arcs).kg, pick(0, 5 * unit)));
  if (!between(0, 5)) tie();
  for (const id of [...sources, ...hubs]) {
    const supply = id[0] === "s" ? between(10, 60) : pick(0, 0, 0, 0, 7, -9, -25);
    const factor = pick(1, 1, -1, 3);
    const net = sum(at("from", id), times(-1, sum(at("to", id))));
    milp.equal(`node ${id}`, times(factor, net), factor * supply * unit);
  }
  if (!between(0, 5)) tie();

  const gates = Array.from({ length: 5 }, (_, g) => {
    const bounds = { lower: pick(1, ...Array(12).fill(0)), upper: pick(1, 1, 1, 1, 3) };
    const gate = milp.integer(`gate${g}`, bounds);
    costs.push(times(pick(0, 100, 100, 200, between(1, 400), between(1, 400), -10), gate));
    others.push(times(pick(0, 0, between(-20, 90)), gate));
    return gate;
  });
  const door = (kgs, gate, capacity) => {
    const [factor, options] = [pick(1, 1, 0.5), { lazy: !between(0, 3) }];
    const sides = [times(factor, sum(kgs)), times(factor * capacity * unit, gate)];
    if (between(0, 2)) milp.atMost("door", sides[0], sides[1], options);
    else milp.atLeast("door", sides[1], sides[0], options);
  };
  [...hubs, ...outlets].forEach((id, k) => {
    const [kgs, gate] = [at("to", id), gates[k] ?? pick(...gates)];
    const form = between(0, 7);
    if (form < 3 && id[0] === "h") kgs.forEach((kg) => door([kg], gate, between(20, 70)));
    else door(form === 3 ? kgs.slice(1) : kgs, gate, pick(between(20, 90), between(60, 200)));
    if (form === 4) door(kgs, pick(...gates), between(30, 90));
    // Its arcs may lead to different nodes.
    if (form === 5) door(at("from", pick(...hubs)), pick(...gates), between(30, 90));
  });
  if (!between(0, 4)) milp.atMost("few", sum(gates), between(3, 5));
  return { milp, cost: sum(costs), other: sum(others) };
}
