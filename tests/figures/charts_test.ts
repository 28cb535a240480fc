import assert from "node:assert/strict";
import { frontierPlot, sweepPlot, wastePlot } from "../../lib/figures/mod.ts";
import { assertLabelsClear, load, noteOf, select, site, smallCase, texts } from "./helpers.ts";

const frontier = (scenario, ...pairs) => ({
  scenario,
  points: pairs.map(([cost, risk, status = "optimal"]) => ({ scenario, cost, risk, status })),
});
const west = frontier("west", [1e6, 9e-5], [2e6, 3e-5, "time_limit"], [5e6, 1e-5]);
const east = frontier("east", [3e6, 8e-5], [4e6, 2e-5]);

Deno.test("a frontier has units on its axes, its ends and knee labelled, and its assumptions", () => {
  const options = { currency: "yuan", assumptions: ["Sites are assumed."] };
  const figure = frontierPlot(west, { ...options, highlight: { Knee: west.points[1] } });
  assert.deepEqual(texts(figure, "y-axis label"), ["Cost (million yuan/day)"]);
  assert.deepEqual(texts(figure, "x-axis label"), ["Risk (10⁻⁶ person·kg/day)"]);
  assert.deepEqual(texts(figure, "labels"), ["Knee", "Cheapest", "Safest"]);
  assertLabelsClear(figure);
  assert.equal(noteOf(figure), "Sites are assumed.");
  assert.match(figure.alt, /3 plans, from cost 1,000,000 yuan\/day .* to cost 5,000,000/);
});

Deno.test("a point that stopped at the time limit is hollow, and the legend says so", () => {
  assert.equal(select(frontierPlot(west), '[aria-label="dot"][fill="#ffffff"] > *').length, 1);
  assert.match(texts(frontierPlot(west), "legend").join(), /time limit/);
  assert.deepEqual(texts(frontierPlot(east), "legend"), []);
});

Deno.test("a frontier of one plan, even at zero risk, gets readable axes", () => {
  const figure = frontierPlot(frontier("only", [100, 0]));
  assert.deepEqual(texts(figure, "labels"), ["Cheapest and safest"]);
  assert.ok(texts(figure, "y-axis tick label").includes("100"));
  assert.ok(texts(figure, "x-axis tick label").length > 2);
  assert.doesNotMatch(figure.svg, /NaN|>−/);
});

Deno.test("frontiers are series with a legend, or panels that each ring their own plan", () => {
  assert.deepEqual(texts(frontierPlot([east, west]), "legend").slice(0, 2), ["east", "west"]);
  const highlight = { Chosen: east.points[0] };
  const figure = frontierPlot([west, east], { layout: "panels", highlight, ends: false });
  assert.match(figure.svg, />\(a\) west<.*>\(b\) east<.*>Chosen</);
  assert.deepEqual(texts(figure, "labels"), ["Chosen"]);
});

Deno.test("a third objective is the colour, with its own legend and its best plan labelled", () => {
  const points = [[1, 9, 50], [2, 7, 10], [5, 1, 30]].map(([cost, risk, emissions]) => (
    { scenario: "s", status: "optimal", cost, risk, measures: { cost, risk, emissions } }
  ));
  const front = { scenario: "s", objectives: ["cost", "risk", "emissions"], points };
  const figure = frontierPlot(front);
  assert.deepEqual(texts(figure, "labels"), ["Cheapest", "Safest", "Greenest"]);
  assert.match(texts(figure, "legend").join(), /Emissions \(kg CO₂e\/day\)/);
  const dots = select(figure, '[aria-label="dot"] > [fill]');
  assert.equal(new Set(dots.map((dot) => dot.getAttribute("fill"))).size, 3);
  assert.deepEqual(select(figure, '[aria-label="line"]'), []);
  const flat = frontierPlot(front, { objectives: ["emissions", "cost"] });
  assert.match(noteOf(flat), /also trade risk, which is not shown/);
});

Deno.test("frontiers that cannot be told apart, or a stray highlight, are refused", () => {
  assert.throws(() => frontierPlot([west, west]), /different name .* found west, west/);
  assert.throws(() => frontierPlot(west, { highlight: { A: east.points[0] } }), /"east"/);
  assert.throws(() => frontierPlot(Promise.resolve(west)), /await/);
  assert.throws(() => frontierPlot(west, { layout: "grid" }), /layout: .*"grid"/);
});

const sweep = [12, 24, 36, 48, 60].map((hours) => (
  hours === 36
    ? { hours, status: "infeasible", cost: null, risk: null }
    : { hours, status: "optimal", cost: hours * 2, risk: 120 / hours }
));

Deno.test("an infeasible setting breaks a sweep's line and shows as a cross", () => {
  const figure = sweepPlot({ toRecords: () => sweep.toReversed() }, { x: "hours", y: "cost" });
  const [line] = select(figure, '[aria-label="line"] path');
  assert.equal(line.getAttribute("d").replace(/[^ML]/g, ""), "MLML");
  assert.deepEqual(texts(figure, "text"), ["×"]);
  assert.deepEqual(texts(figure, "legend"), ["Infeasible"]);
  assert.deepEqual(texts(figure, "x-axis tick label"), ["12", "24", "36", "48", "60"]);
  assert.match(figure.alt, /from 24 to 120\. Infeasible: 1 of 5/);
});

Deno.test("a missing result is not called infeasible, and a sweep with no result still draws", () => {
  const rows = [{ hours: 1, status: "time_limit", cost: null }, sweep[2]];
  const figure = sweepPlot(rows, { x: "hours", y: "cost" });
  assert.deepEqual(texts(figure, "text"), ["×", "?"]);
  assert.match(figure.alt, /No setting has a result\. Infeasible: 1 of 2/);
  assert.doesNotMatch(figure.svg, /NaN/);
});

Deno.test("a sweep over two parameters needs a series, and draws a panel for each result", () => {
  const rows = ["west", "east"].flatMap((scenario) => sweep.map((row) => ({ ...row, scenario })));
  assert.throws(() => sweepPlot(rows, { x: "hours", y: "cost" }), /Two rows have hours = 12/);
  assert.throws(() => sweepPlot(rows, { x: "hour", y: "cost" }), /no column "hour".*hours/);
  const figure = sweepPlot(rows, { x: "hours", y: ["cost", "risk"], series: "scenario" });
  assert.deepEqual(texts(figure, "legend"), ["Scenario", "west", "east", "Infeasible"]);
  assert.equal(select(figure, '[aria-label="line"] path').length, 4);
});

Deno.test("waste by scenario shows Eq. 15's four terms and the totals of the paper's Table 4", async () => {
  const figure = wastePlot(await load("data/chongqing"), { by: "scenario" });
  assert.deepEqual(texts(figure, "text"), ["90,295", "190,495", "185,442"]);
  assert.equal(texts(figure, "legend").length, 4);
  assert.equal(select(figure, '[aria-label="bar"] rect').length, 3 + 4 + 4);
});

Deno.test("of 400 sources the largest get a bar each, even with one name, and the rest a total", () => {
  const sources = Array.from({ length: 400 }, (_, i) => (
    { id: `H${i}`, name: "General", lon: i / 400, lat: 0, waste_kg: i + 1 }
  ));
  const figure = wastePlot(smallCase(sources, [site("F", "fixed", 0, 0)]));
  assert.equal(texts(figure, "y-axis tick label").length, 30);
  assert.deepEqual(texts(figure, "text").slice(0, 2), ["400", "399"]);
  // 370 × 371 / 2 of 400 × 401 / 2.
  assert.match(noteOf(figure), /The other 370 make 68,635 of 80,200 kg\/day/);
});

Deno.test("long names that differ only at their ends stay apart on their bars", () => {
  const sources = ["NORTH", "SOUTH"].map((end, i) => {
    const name = `REGIONAL INSTITUTE OF MENTAL HEALTH AND REHABILITATION, ${end}`;
    return { id: `H${i}`, name, lon: i / 10, lat: 0, waste_kg: 9 - i };
  });
  const figure = wastePlot(smallCase(sources, [site("F", "fixed", 0, 0)]));
  assert.match(texts(figure, "y-axis tick label").join("|"), /^REG.*….*NORTH\|REG.*….*SOUTH$/);
});
