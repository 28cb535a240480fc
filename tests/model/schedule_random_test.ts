import assert from "node:assert/strict";
import { solveSchedule } from "../../lib/model/schedule/mod.ts";
import { dice, fixed, mobile, near, randomCase, timelineCase } from "./schedule_cases.ts";
import { byPaths, enumerate } from "./schedule_oracles.ts";

const eachSeed = (count, test) => Promise.all(Array.from({ length: count }, (_, i) => test(i + 1)));

Deno.test("small schedules match a search of every decision", () =>
  eachSeed(25, async (seed) => {
    const roll = dice(seed);
    const lots = Array.from({ length: 5 }, () => roll(0, 4));
    const [storeLots, maxAge, setup, lead] = [roll(0, 4), roll(0, 2), roll(0, 2), roll(0, 3)];
    const [toF, toM, toN, night, open, unit] = [9, 9, 9, 3, 200, 900].map((most) => roll(1, most));
    const sites = [
      { id: "S", kind: "storage", storage_kg: 100 * storeLots },
      fixed("F", 100),
      mobile("M", 1),
      mobile("N", 0),
    ];
    const roads = { "A-S": 1, "S-F": toF, "S-M": toM, "S-N": toN, "M-N": 10 };
    const region = timelineCase({ A: lots.map((n) => 100 * n) }, sites, roads, {
      time_limit_hours: 24 * maxAge + 12,
      storage: { cost_per_kg: night, daily_cost: open },
      mobile: {
        max_units: 1,
        setup_days: setup,
        lead_days: lead,
        unit_price: unit,
        move_cost_per_km: 15,
      },
    });
    const perLot = {
      collect: 100,
      night: 100 * night,
      fixed: 100 * toF,
      mobile: [100 * toM, 100 * toN],
    };
    const prices = { ...perLot, open, unit, move: 150 };
    const [shortLots, cost] = enumerate({ lots, storeLots, maxAge, setup, lead, prices });
    const schedule = await solveSchedule(region, { gap: 0 });
    near(schedule.shortfall_kg, 100 * shortLots, `shortfall of seed ${seed}`);
    near(schedule.cost, cost, `cost of seed ${seed}`);
  }));

Deno.test("random schedules match a model of whole paths, with and without a cap on risk", () =>
  eachSeed(12, async (seed) => {
    const region = randomCase(seed);
    const uncapped = await solveSchedule(region, { gap: 0 });
    const maxRisk = 0.8 * uncapped.risk;
    const capped = await solveSchedule(region, { gap: 0, maxRisk });
    for (const [schedule, cap] of [[uncapped, Infinity], [capped, maxRisk]]) {
      const [shortKg, cost] = await byPaths(region, cap);
      near(schedule.shortfall_kg, shortKg, `shortfall of seed ${seed}`);
      assert.ok(
        Math.abs(schedule.cost - cost) <= 1e-5 * cost,
        `seed ${seed}: ${schedule.cost}, ${cost}`,
      );
      assert.equal(schedule.status, "optimal");
    }
  }));

Deno.test("whatever stops the search, the bounds lie below the true optimum", () =>
  eachSeed(8, async (seed) => {
    const region = randomCase(100 + seed);
    const best = await solveSchedule(region, { gap: 0 });
    const stops = [{ gap: 0.3 }, { gap: 0, timeLimitSeconds: 1e-9, nodeBudget: 1 }];
    for (const options of stops.flatMap((stop) => [stop, { ...stop, lookaheadDays: seed % 2 }])) {
      const schedule = await solveSchedule(region, options);
      assert.ok(schedule.shortfall_bound_kg <= best.shortfall_kg + 1e-5, `seed ${seed}`);
      assert.ok(schedule.shortfall_kg >= best.shortfall_kg - 1e-5, `seed ${seed}`);
      assert.ok(schedule.cost_bound <= best.cost + 1e-4, `seed ${seed}`);
      assert.ok(schedule.status !== "optimal" || schedule.gap <= Math.max(options.gap, 1e-6));
    }
  }));
