import assert from "node:assert/strict";
import { panels, Plot, plotFigure, pointLabels } from "../../lib/figures/mod.ts";
import { assertLabelsClear, noteOf, select, texts } from "./helpers.ts";

const rows = Array.from({ length: 12 }, (_, i) => (
  { x: i / 7, y: i * i / 3, name: `Place ${i}`, kind: ["north", "south"][i % 2] }
));
const lines = (options = {}, chart = {}) =>
  plotFigure({
    ...chart,
    marks: [
      Plot.line(rows, { x: "x", y: "y", stroke: "kind", marker: "circle", clip: true }),
      Plot.text(rows, { x: "x", y: "y", text: "name", stroke: "var(--plot-background)" }),
    ],
  }, { alt: "Two lines.", ...options });

Deno.test("a figure is a standalone SVG of 16 cm that needs no style sheet", () => {
  const { svg } = lines({}, { color: { legend: true }, title: "Title", caption: "Caption." });
  assert.match(svg, /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg" width="604" /);
  assert.match(svg, /aria-label="Two lines."/);
  assert.match(svg, />Title<.*>Caption.</);
  assert.doesNotMatch(svg, /<style|<figure|<div|class=|var\(|currentColor|NaN|\d\.\d{4}/);
});

Deno.test("a chart gives the same bytes every time, and its references resolve", () => {
  const { svg } = lines();
  assert.equal(lines().svg, svg);
  assert.match(svg, /<clipPath id=/);
  const targets = [...svg.matchAll(/url\(#(.*?)\)/g)].map((match) => match[1]);
  assert.equal(new Set(targets).size, 3);
  for (const id of targets) assert.ok(svg.includes(` id="${id}"`), id);
});

Deno.test("a figure shows itself in a notebook and is plain data otherwise", () => {
  const figure = lines();
  assert.equal(figure[Symbol.for("Jupyter.display")]()["image/svg+xml"], figure.svg);
  assert.deepEqual(structuredClone(figure), { svg: figure.svg, alt: "Two lines." });
});

Deno.test("categories get a legend in Okabe and Ito's colours, unless it is turned off", () => {
  const keys = select(lines(), '[aria-label="legend"] rect')
    .map((key) => key.parentNode.getAttribute("fill"));
  assert.deepEqual(texts(lines(), "legend"), ["north", "south"]);
  assert.deepEqual(keys, ["#0072b2", "#d55e00"]);
  assert.deepEqual(texts(lines({ legend: false }), "legend"), []);
});

Deno.test("continuous and stepped colour scales get a bar with ticks", () => {
  const dots = (color) =>
    plotFigure({ color, marks: [Plot.dot(rows, { x: "x", fill: "y" })] }, { alt: "Dots." });
  assert.deepEqual(texts(dots({ label: "Load" }), "legend"), ["Load", "0", "10", "20", "30", "40"]);
  const stepped = dots({ type: "threshold", domain: [5, 20], range: ["red", "tan", "blue"] });
  assert.deepEqual(texts(stepped, "legend"), ["y", "5", "20"]);
  const steps = select(stepped, '[aria-label="legend"] rect[fill]');
  assert.deepEqual(steps.map((step) => step.getAttribute("fill")), ["red", "tan", "blue"]);
});

Deno.test("users' text stays text, and characters that XML forbids are dropped", () => {
  const name = '<b x="1">&amp;\u0000\u0007\ud800\uffff';
  const data = [{ name, y: 1 }];
  const figure = plotFigure({
    title: name,
    marks: [
      Plot.barY(data, { x: "name", y: "y", fill: "name", ariaLabel: "name" }),
      pointLabels(data, { x: "name", y: () => 0.5, text: "name" }),
    ],
  }, { alt: name, note: name });
  assert.equal(select(figure, "b").length, 0);
  assert.doesNotMatch(figure.svg, /[\p{Cc}\p{Cs}\uffff]/u);
  for (const group of ["legend", "note", "labels", "x-axis tick label"]) {
    assert.deepEqual(texts(figure, group), ['<b x="1">&amp;'], group);
  }
});

Deno.test("the margin grows to hold long names, and crowded names are turned", () => {
  const wide = plotFigure({ marks: [Plot.barX([1], { y: () => "医".repeat(15) })] }, {
    alt: "Bar.",
  });
  assert.ok(+select(wide, '[aria-label="bar"] rect')[0].getAttribute("x") > 15 * 11.5);
  const bars = (width) =>
    plotFigure({ width, marks: [Plot.barY(rows, { x: "name", y: "y" })] }, { alt: "Bars." });
  const isTurned = (figure) =>
    /rotate/.test(select(figure, '[aria-label="x-axis tick label"] text')[0].outerHTML);
  assert.deepEqual([isTurned(bars(300)), isTurned(bars(900))], [true, false]);
});

Deno.test("point labels keep clear of each other where the points crowd together", () => {
  const data = rows.slice(0, 6).map(({ name }, i) => ({ name, x: 1 + i / 20, y: 1 }));
  const axis = { domain: [0, 2] };
  const marks = [pointLabels(data, { x: "x", y: "y", text: "name" })];
  const figure = plotFigure({ x: axis, y: axis, marks }, { alt: "Six places." });
  assert.equal(texts(figure, "labels").length, 6);
  assertLabelsClear(figure);
});

Deno.test("a figure without alt text is refused", () => {
  assert.throws(() => plotFigure({ marks: [] }), /needs `alt`/);
});

Deno.test("panels are lettered, and print a shared legend and assumption once", () => {
  const figure = panels(["Cost", "Risk"].map((title) => ({
    title,
    figure: (width) => lines({ width, assumptions: ["made-up data"], note: `About ${title}.` }),
  })));
  assert.match(figure.svg, /^<svg [^>]*width="604".*>\(a\) Cost<.*>\(b\) Risk</);
  assert.deepEqual(texts(figure, "legend"), ["north", "south"]);
  assert.equal(noteOf(figure), "About Cost. About Risk. Assumption: made-up data.");
  assert.equal(figure.alt, "(a) Cost: Two lines. (b) Risk: Two lines.");
});

Deno.test("full-width figures are stacked, not shrunk, even if they were made elsewhere", () => {
  const heightOf = (figure) => +select(figure, "svg")[0].getAttribute("height");
  const copy = structuredClone(lines());
  const figure = panels([{ title: "A", figure: copy }, { title: "B", figure: copy }]);
  assert.ok(heightOf(figure) > 2 * heightOf(copy));
  assert.match(figure.svg, /^<svg [^>]*width="604"/);
});
