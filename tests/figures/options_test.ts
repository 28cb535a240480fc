import assert from "node:assert/strict";
import * as medwaste from "../../lib/mod.ts";
import { pathTo } from "../support.ts";
import { noteOf, positionOf, select, texts } from "./helpers.ts";

const { frontierPlot, lonLat, networkMap, pl, Plot, regionMap, sweepPlot } = medwaste;
const stored = (name) => JSON.parse(Deno.readTextFileSync(pathTo(`tests/release/v1/${name}.json`)));
const [region, plan, schedule, fleet] = ["case", "plan", "schedule", "preparation"].map(stored);
const frontier = (scenario, ...pairs) => ({
  scenario,
  points: pairs.map(([cost, risk]) => (
    { scenario, cost, risk, status: "optimal", measures: { emissions: risk } }
  )),
});
const west = frontier("west", [1e6, 9e6], [2e6, 3e6], [5e6, 1e6]);
const east = frontier("east", [3e6, 8e6], [4e6, 2e6]);
const rows = [1, 10, 100].map((h) => ({ h, cost: 2 * h, risk: 100 / h }));
const step = { from: "a", to: "b", moves: [], purchases: [], sites: [], cost: 0 };
const why = await medwaste.explainPlan(region);
const near = await medwaste.alternativePlans(region, "baseline", { count: 1 });
const today = await medwaste.evaluateNetwork(region, "baseline", why.plan.flows, { points: 2 });
const drivers = await medwaste.sensitivity(region, { "fixed.cost_per_kg": [1, 2] }, { samples: 2 });

const FIGURES = {
  wastePlot: [region],
  frontierPlot: [west],
  sweepPlot: [rows],
  sensitivityPlot: [drivers],
  caseMap: [region],
  networkMap: [region, plan],
  relocationMap: [region, step],
  regionMap: [region],
  routeMap: [region, await medwaste.planRoutes(region, plan, { steps: 10 })],
  loadPlot: [region, schedule],
  stockPlot: [region, schedule],
  unitsPlot: [region, schedule],
  fleetMap: [region, fleet],
  fleetChart: [region, { Chosen: fleet.fleet }],
  fleetCurvePlot: [region, [fleet]],
  marginalCostMap: [region, why],
  lossPlot: [region, why],
  rangePlot: [region, near],
  evaluationPlot: [region, today],
  plotFigure: [{ marks: [Plot.dot([[1, 2]])] }],
};
const NEEDS = { sweepPlot: { x: "h", y: ["cost", "risk"] }, plotFigure: { alt: "A dot." } };
const draw = (name, options) => medwaste[name](...FIGURES[name], { ...NEEDS[name], ...options });
const sizeOf = ({ svg }) => /width="(\d+)" height="(\d+)"/.exec(svg).slice(1).map(Number);
const fills = (figure, group) =>
  select(figure, `[aria-label="${group}"][fill]`).filter((node) => node.children.length)
    .map((node) => node.getAttribute("fill"));

Deno.test("every figure takes titles, a size, a style and marks, and refuses what it does not know", () => {
  const exported = Object.keys(medwaste).filter((name) => /.(Plot|Map|Chart)$/.test(name));
  assert.deepEqual(exported.filter((name) => !FIGURES[name]), []);
  for (const name of Object.keys(FIGURES)) {
    const marks = [Plot.text(["Mine"], { frameAnchor: "top" })];
    const words = { title: "Title", subtitle: "Sub", caption: "Caption." };
    const style = { fontFamily: "Georgia" };
    const figure = draw(name, { ...region, ...words, marks, style, width: 500, height: 300 });
    assert.match(
      figure.svg,
      /^<svg [^>]*font-family="Georgia".*>Title<.*>Sub<.*>Mine<.*>Caption\./,
      name,
    );
    assert.equal(figure.svg.match(/>Title</g).length, 1, name);
    const [[width, height], [, taller]] = [
      figure,
      draw(name, { ...region, ...words, width: 500, height: 340 }),
    ].map(sizeOf);
    assert.deepEqual([width, taller - height], [500, 40], name);
    const refused = { name: "InputError", message: new RegExp(`${name}.* has no option titel`) };
    assert.throws(() => draw(name, { ...region, titel: "A" }), refused);
    assert.throws(() => draw(name, { color: { titel: "A" } }), refused);
  }
});

Deno.test("an option that could change nothing, or has the wrong type, is refused", () => {
  const refusals = [
    ["frontierPlot", { r: { range: [0, 9] } }, /Nothing in this figure is on the r scale/],
    ["frontierPlot", { color: { domain: ["wets"], range: ["red"] } }, /has wets, but .* west/],
    ["frontierPlot", { projection: "mercator" }, /no option projection/],
    ["frontierPlot", { name: "West" }, /no option name/],
    ["frontierPlot", { marks: Plot.ruleY([1]) }, /marks: expected a list/],
    ["frontierPlot", { width: "8cm" }, /width: expected 40 pixels or more/],
    ["wastePlot", { x: { type: "log" } }, /reaches 0 .* "symlog"/],
    ["caseMap", { x: { domain: [0, 1] } }, /no x or y.*projection/],
    ["caseMap", { marks: [Plot.dot(rows, { fx: "h" })] }, /no facets/],
    ["caseMap", { label: "names" }, /label: expected "id"/],
  ];
  for (const [name, options, message] of refusals) {
    assert.throws(() => draw(name, options), { name: "InputError", message });
  }
});

Deno.test("marks are in the data's units, and the axes grow to hold them", () => {
  const marks = [Plot.ruleY([2e6, 8e6], { stroke: "red" })];
  const figure = frontierPlot(west, { marks, x: { type: "log" } });
  const dots = select(figure, '[aria-label="dot"] circle').map(positionOf);
  const [onSecond, above] = select(figure, '[stroke="red"] line').map((l) => +l.getAttribute("y1"));
  assert.equal(onSecond, dots[1][1]);
  assert.ok(above > 0 && above < dots[2][1]);
  // 3 lies halfway from 1 to 9 on a log scale.
  assert.ok(Math.abs(dots[1][0] - (dots[0][0] + dots[2][0]) / 2) < 0.1);
});

Deno.test("ticks are in millions only under a title that says so", () => {
  const axis = (options) => {
    const figure = frontierPlot(west, { currency: "yuan", ...options });
    return [texts(figure, "y-axis label")[0], texts(figure, "y-axis tick label").at(-1)];
  };
  assert.deepEqual(axis({}), ["Cost (million yuan/day)", "5.0"]);
  assert.deepEqual(axis({ y: { label: "Price" } }), ["Price", "5,000,000"]);
  assert.deepEqual(axis({ y: { tickFormat: "~s" } }), ["Cost (yuan/day)", "5M"]);
  assert.deepEqual(axis({ y: { domain: [0, 1e7] } }), ["Cost (million yuan/day)", "10"]);
  const [title, tick] = axis({ marks: [Plot.axisY()] });
  assert.deepEqual([/million/.test(title), tick], [false, "5,000,000"]);
});

Deno.test("color restyles the series and their legend, and marks that name one share its colour", () => {
  const figure = frontierPlot([west, east], {
    color: { range: ["red", "tan", "navy"], label: "Outbreak" },
    marks: [Plot.dot(["east", "mine"], { x: 2e6, y: 2e6, fill: (name) => name })],
  });
  assert.deepEqual(fills(figure, "dot").slice(0, 2), ["red", "tan"]);
  const own = select(figure, '[aria-label="dot"] > [fill]').map((dot) => dot.getAttribute("fill"));
  assert.deepEqual(own, ["tan", "navy"]);
  assert.deepEqual(texts(figure, "legend"), ["Outbreak", "west", "east", "mine"]);
  const map = networkMap(region, plan, { color: { domain: ["Fixed plant"], range: ["red"] } });
  assert.ok(fills(map, "places").includes("red") && !map.svg.includes(medwaste.COLORS.blue));
});

Deno.test("the size of the type changes, and the figure's width does not", () => {
  const figure = frontierPlot(west, { width: 320, style: "font-size: 23px; color: navy" });
  assert.equal(sizeOf(figure)[0], 320);
  assert.match(figure.svg, /font-size="11.5" fill="navy".*<g transform="scale\(2\.0+\)"/);
});

Deno.test("a sweep's columns take Plot's options for their scales", () => {
  const figure = sweepPlot(pl.DataFrame(rows), { x: { value: "h", type: "log" }, y: "cost" });
  const [a, b, c] = select(figure, '[aria-label="dot"] circle').map((dot) => positionOf(dot)[0]);
  assert.ok(Math.abs(b - (a + c) / 2) < 0.1);
});

Deno.test("a table of plans draws as its frontier does, and a line joins only plans that trade", () => {
  const front = stored("frontier");
  assert.equal(frontierPlot(medwaste.planTable(region, front)).svg, frontierPlot(front).svg);
  const zigzag = pl.DataFrame({ cost: [1, 2, 3], risk: [5, 9, 1] });
  assert.deepEqual(select(frontierPlot(zigzag), '[aria-label="line"]'), []);
  assert.throws(() => frontierPlot([{ cost: null, risk: 1 }]), /row 1, cost: expected a number/);
});

Deno.test("frontiers over different objectives are refused, or drawn with a note if asked", () => {
  const green = { ...east, objectives: ["cost", "emissions"] };
  assert.throws(
    () => frontierPlot([west, green]),
    /west trades cost and risk; east trades cost and emissions/,
  );
  assert.equal(
    noteOf(frontierPlot([west, green], { objectives: ["cost", "risk"] })),
    "The plans of east trade cost and emissions, and were not chosen for risk.",
  );
});

Deno.test("marks on a map fall on their places, in any projection, and take DataFrames", () => {
  const ids = pl.DataFrame({ id: region.sources.map(({ id }) => id) });
  const spots = (figure, group) =>
    select(figure, `[aria-label="${group}"] circle`).map((dot) => `${positionOf(dot)}`).sort();
  const seen = new Set();
  for (const projection of [undefined, "equirectangular", { type: "mercator", inset: 80 }]) {
    const marks = [Plot.dot(ids, lonLat(region))];
    const figure = medwaste.caseMap(region, { show: "sources", projection, marks });
    assert.equal(spots(figure, "dot").length, region.sources.length);
    assert.deepEqual(spots(figure, "dot"), spots(figure, "places"));
    seen.add(`${spots(figure, "dot")}`);
  }
  assert.equal(seen.size, 3);
  const slip = [Plot.dot(ids, { x: "lon", y: "lat" })];
  assert.throws(() => regionMap(region, { marks: slip }), /no column "lon". Choose from: id/);
});

Deno.test("a map of one's own has legends, and shows its marks in the inset but labels them once", async () => {
  const chongqing = await medwaste.loadCase(pathTo("data/chongqing"));
  const at = { ...lonLat(chongqing), r: "population" };
  const figure = regionMap(chongqing, {
    marks: [
      Plot.dot(chongqing.sources.map((s) => ({ ...s, population: 100 })), at),
      medwaste.pointLabels(chongqing.sources, { ...lonLat(chongqing), text: "name" }),
      Plot.text(["Corner"], { frameAnchor: "bottom-left" }),
    ],
  });
  assert.deepEqual(texts(figure, "legend"), ["population", "5", "20", "100"]);
  assert.ok(texts(figure, "inset").includes("Yuzhong"));
  assert.equal(texts(figure, "labels").filter((name) => name === "Yuzhong").length, 1);
  assert.deepEqual(texts(figure, "text").filter((text) => text === "Corner"), ["Corner"]);
});
