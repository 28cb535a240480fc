/** Plot's margins are fixed, so long tick labels get clipped. These are measured from the text. */
import type { PlotOptions } from "@observablehq/plot";
import { boundsOf, type Box, grow, overlap } from "../geometry.ts";
import { textWidth } from "../text.ts";
import { FONT_SIZE } from "../theme.ts";
import type { SvgNode } from "./markup.ts";

/** Room for an axis title. */
const TITLE = 21;
/** From the frame to the tick labels. */
const TICK = 10;

function inherited(node: SvgNode | null, name: string): string | undefined {
  if (!node || node.localName === "svg") return undefined;
  return node.getAttribute(name) ?? inherited(node.parentNode, name);
}

/** Where one of Plot's text elements lies. Plot positions text by translating and rotating it. */
function textBox(node: SvgNode): Box {
  const size = parseFloat(inherited(node, "font-size") ?? "") || FONT_SIZE.normal;
  const spans = node.querySelectorAll("tspan");
  const lines = spans.length ? spans : [node];
  const width = Math.max(...lines.map((line) => textWidth(line.textContent, size)));
  const anchor = inherited(node, "text-anchor");
  const left = anchor === "start" ? 0 : anchor === "end" ? -width : -width / 2;
  const top = ((parseFloat(lines[0].getAttribute("y") ?? "") || 0) - 0.78) * size;
  let corners = [left, left + width].flatMap((x) =>
    [top, top + lines.length * size].map((y) => ({ x, y }))
  );
  for (let at: SvgNode | null = node; at && at.localName !== "svg"; at = at.parentNode) {
    const steps = [
      ...(at.getAttribute("transform") ?? "").matchAll(/(translate|rotate)\((.*?)\)/g),
    ];
    for (const [, kind, numbers] of steps.reverse()) {
      const [a, b = 0] = numbers.split(/[ ,]+/).map(Number);
      const [cos, sin] = [Math.cos(a * Math.PI / 180), Math.sin(a * Math.PI / 180)];
      corners = corners.map(({ x, y }) =>
        kind === "rotate" ? { x: x * cos - y * sin, y: x * sin + y * cos } : { x: x + a, y: y + b }
      );
    }
  }
  return boundsOf(corners);
}

const boxesOf = (root: SvgNode, label: string): Box[] =>
  root.querySelectorAll(`[aria-label="${label}"] text`).map(textBox);

/** How many labels the x axis has, if any two of them touch; else 0. */
export function crowdedTicks(root: SvgNode): number {
  const boxes = boxesOf(root, "x-axis tick label").map((box) => grow(box, 2));
  return boxes.some((box, i) => i > 0 && overlap(box, boxes[i - 1])) ? boxes.length : 0;
}

type Margins = Required<
  Pick<PlotOptions, "marginLeft" | "marginRight" | "marginTop" | "marginBottom">
>;

/** Margins that hold the axes of a plot that was drawn with `used`, and any text that spills. */
export function fittedMargins(root: SvgNode, used: Margins): Margins {
  const [width, height] = ["width", "height"].map((name) => Number(root.getAttribute(name)));
  // `pointLabels` keeps its text inside the frame, and clipped text does not show outside it.
  const inside = new Set(root.querySelectorAll('[aria-label="labels"] text, [clip-path] text'));
  const all = root.querySelectorAll("text").filter((node) => !inside.has(node)).map(textBox);
  const ticks = { x: boxesOf(root, "x-axis tick label"), y: boxesOf(root, "y-axis tick label") };
  const most = (boxes: Box[], measure: (box: Box) => number): number =>
    boxes.reduce((largest, box) => Math.max(largest, measure(box)), -Infinity);
  const title = (axis: string): number => boxesOf(root, `${axis}-axis label`).length ? TITLE : 0;
  const fit = (margin: number, spill: number, axis: number, limit: number): number =>
    Math.ceil(Math.min(limit, Math.max(margin + (spill > 0 ? spill + 1 : 0), axis)));
  const yAxis = most(ticks.y, (box) => box.right - box.left) + TICK + title("y");
  const xAxis = most(ticks.x, (box) => box.bottom - box.top) + TICK + title("x");
  const yOnRight = ticks.y.some((box) => box.left > width / 2);
  const xOnTop = ticks.x.length > 0 && ticks.x.every((box) => box.bottom < height / 2);
  const facets = (axis: string, measure: (box: Box) => number): number =>
    most(boxesOf(root, `${axis}-axis tick label`), measure) + TICK + title(axis);
  const right = Math.max(yOnRight ? yAxis : 0, facets("fy", (box) => box.right - box.left));
  const top = Math.max(xOnTop ? xAxis : 0, ticks.x.length ? facets("fx", () => 12) : 0);
  const bottom = ticks.x.length ? (xOnTop ? 0 : xAxis) : facets("fx", (b) => b.bottom - b.top);
  return {
    marginLeft: fit(used.marginLeft, most(all, (b) => -b.left), yOnRight ? 0 : yAxis, width * 0.6),
    marginRight: fit(used.marginRight, most(all, (b) => b.right - width), right, width * 0.35),
    marginTop: fit(used.marginTop, most(all, (b) => -b.top), top, height * 0.35),
    marginBottom: fit(used.marginBottom, most(all, (b) => b.bottom - height), bottom, height * 0.6),
  };
}
