import assert from "node:assert/strict";
import { loadPlot, stockPlot, unitsPlot } from "../../lib/figures/schedule/mod.ts";
import { COLORS } from "../../lib/figures/theme.ts";
import { solveSchedule } from "../../lib/model/schedule/mod.ts";
import { onePlant, twoTowns } from "../model/schedule_cases.ts";
import { noteOf, select, texts } from "./helpers.ts";

const stored = onePlant([400, 0, 0, 0], { timeline: { assumptions: ["Invented days."] } });
const schedule = await solveSchedule(stored);

Deno.test("the stock plot has a bar for each night's age, as tall as its stock", () => {
  const figure = stockPlot(stored, schedule);
  const bars = select(figure, '[aria-label="rect"] rect').filter((bar) =>
    +bar.getAttribute("height")
  );
  const [first, second] = bars.map((bar) => +bar.getAttribute("height"));
  assert.equal(bars.length, 2);
  assert.ok(Math.abs(first / second - 2) < 0.01);
  assert.notEqual(bars[0].getAttribute("fill"), bars[1].getAttribute("fill"));
  assert.deepEqual(texts(figure, "legend"), ["Collected", "That day", "The day before"]);
  assert.match(noteOf(figure), /48 hours.*Invented days/);
});

Deno.test("the load plot shows shortfall, and says when a schedule ran out of time", () => {
  const figure = loadPlot(stored, { ...schedule, status: "time_limit" });
  assert.match(figure.alt, /300 kg treated at fixed plants and 100 kg left behind/);
  assert.match(noteOf(figure), /Stopped at the time limit/);
});

Deno.test("a unit's line runs from its bar at one site to its bar at the next", async () => {
  const region = twoTowns([100, 0, 0, 0, 0], [0, 0, 0, 0, 100], { setup_days: 2 });
  const figure = unitsPlot(region, await solveSchedule(region));
  const lines = (color) =>
    select(figure, `[aria-label="link"][stroke="${color}"] path`)
      .map((path) => path.getAttribute("d").match(/[\d.]+/g).map(Number));
  const [[move], [idle], [, arrived]] = [COLORS.vermilion, COLORS.rule, COLORS.green].map(lines);
  assert.deepEqual(move, [...idle.slice(2), ...arrived.slice(0, 2)]);
  assert.match(figure.alt, /starts with 1 unit, buys 0 and makes 1 move/);
  assert.throws(() => unitsPlot(stored, schedule), /no mobile site/);
});
