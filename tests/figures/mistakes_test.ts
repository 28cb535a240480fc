import assert from "node:assert/strict";
import * as m from "../../lib/mod.ts";
import { nearestPlan, select, site, smallCase, texts } from "./helpers.ts";

const { frontierPlot, Plot } = m;
const frontier = (...pairs) => ({
  scenario: "baseline",
  points: pairs.map(([cost, risk]) => ({ scenario: "baseline", cost, risk, status: "optimal" })),
});
const front = frontier([56e3, 3000], [60e3, 900], [82e3, 0]);
const region = smallCase(
  [{ id: "S1", name: "Clinic", lon: 10, lat: 50, waste_kg: 100 }],
  [site("F1", "fixed", 10.1, 50.1), site("F2", "fixed", 10.4, 50)],
);
const ticksOf = (options, name = "y") =>
  texts(frontierPlot(front, options), `${name}-axis tick label`);

Deno.test("log, symlog and pow axes have whole labels over any range", () => {
  assert.deepEqual(ticksOf({ y: { type: "log" } }), [
    "60,000",
    "65,000",
    "70,000",
    "75,000",
    "80,000",
  ]);
  const ticks = [57e3, 66e3, 81e3];
  assert.deepEqual(ticksOf({ y: { type: "log", ticks, label: "Cost" } }), [
    "57,000",
    "66,000",
    "81,000",
  ]);
  assert.deepEqual(ticksOf({ y: { type: "log", ticks, tickFormat: "~s" } }), ["57k", "66k", "81k"]);
  assert.deepEqual(ticksOf({ x: { type: "symlog" } }, "x"), ["0", "1", "10", "100", "1,000"]);
  for (const type of ["log", "symlog", "pow", "sqrt"]) {
    for (const domain of [[56e3, 149e3], [0.002, 0.003], [1, 1e9], [-900, -2]]) {
      const figure = m.plotFigure({ y: { type, domain }, marks: [Plot.ruleY(domain)] }, {
        alt: "A.",
      });
      const labels = texts(figure, "y-axis tick label");
      assert.ok(labels.length >= 3, `${type} ${domain}: ${labels}`);
      assert.equal(select(figure, '[aria-label="y-axis tick"] path').length, labels.length);
    }
  }
});

Deno.test("mistaken colours, styles, columns and highlights are refused", () => {
  for (
    const [options, message] of [
      [{ color: { range: ["tab:blue"] } }, /CSS colour.*tab:blue/],
      [{ color: { range: "red" } }, /list of colours/],
      [{ style: { background: "whiteish" } }, /CSS colour/],
      [{ style: { fontsize: 20 } }, /no property fontsize.*fontSize/],
      [{ marks: [Plot.dot([{ a: 1 }], { x: "b", y: "c" })] }, /no column "b". Choose from: a/],
      [{ highlight: front.points[1] }, /\{ label: plan \}/],
      [{ highlight: [front.points[1]] }, /\{ label: plan \}/],
      [{ highlight: { Knee: front } }, /\{ label: plan \}/],
    ]
  ) assert.throws(() => frontierPlot(front, options), message);
  for (const name of ["siteTable", "flowTable", "networkMap"]) {
    assert.throws(() => m[name](region, front), /not a frontier.*kneePlan/);
  }
});

Deno.test("panels widen to hold the columns that are asked for", () => {
  const list = ["A", "B"].map((title) => ({ title, figure: frontierPlot(front) }));
  assert.match(m.panels(list, { columns: 2 }).svg, /^<svg [^>]*width="1222"/);
});

Deno.test("a network map names every place on request", () => {
  const figure = m.networkMap(region, nearestPlan(region), { label: "name" });
  assert.deepEqual(texts(figure, "labels").sort(), ["Clinic", "F1", "F2"]);
});

Deno.test("a label is whole where it has room, and lies above the caller's marks", () => {
  const one = frontier([5, 7]);
  const options = {
    highlight: { "The knee of this frontier": one.points[0] },
    marks: [Plot.ruleY([5])],
  };
  const figure = frontierPlot(one, options);
  assert.deepEqual(texts(figure, "labels"), ["The knee of this frontier, Cheapest and safest"]);
  assert.ok(
    figure.svg.indexOf('aria-label="labels"') > figure.svg.lastIndexOf('aria-label="rule"'),
  );
  assert.match(texts(frontierPlot(one, { ...options, width: 240 }), "labels")[0], /…$/);
});

Deno.test("a rate may read only the fields that its subject can have", () => {
  const table = (own) => m.activityTable(region, nearestPlan(region), { measures: { own } });
  assert.throws(() => table({ treat: (s) => +(s.density > 9) }), /no field density.*densityPerKm2/);
  assert.throws(() => table({ haul: ({ miles = 0 }) => miles }), /a haul has no field miles.*km/);
  const treat = (s) => s.maxUnits ?? (Deno.inspect(s) && JSON.stringify(s) && { ...s }.storageKg);
  assert.equal(table({ treat }).getColumn("own").sum(), 100 * 2000);
});
