/** The steps of the study, in place of the paper's Fig. 1. */
import { type Figure, makeFigure } from "../figure.ts";
import { element, text } from "../svg.ts";
import { COLORS, WIDTH } from "../theme.ts";
import { arrow, box } from "./shapes.ts";

const ROWS = [
  {
    title: "Inputs",
    color: COLORS.grey,
    boxes: [
      ["Districts", "people, medical staff,", "patients by scenario"],
      ["Sites and roads", "capacities, prices, densities;", "positions are assumed"],
      ["Mobile units", "starting places, price,", "cost of moving"],
    ],
  },
  {
    title: "Models",
    color: COLORS.blue,
    boxes: [
      ["Waste estimate", "everyday waste, protective", "equipment, tests, patients"],
      ["Stage one: the network", "open sites and route waste,", "for least cost and risk"],
      ["Stage two: the units", "move or buy,", "for least cost"],
    ],
  },
  {
    title: "Results",
    color: COLORS.grey,
    boxes: [
      ["Daily waste", "by district and scenario"],
      ["Frontier of plans", "and one compromise", "for each scenario"],
      ["Moves and purchases", "between scenarios"],
    ],
  },
];

const [LEFT, BOX_WIDTH, BOX_HEIGHT, COLUMN, ROW] = [58, 158, 54, 190, 78];

export function studyDiagram(): Figure {
  const parts = ROWS.flatMap(({ title, color, boxes }, row) => {
    const y = 6 + row * ROW;
    const band = { y: y - 6, width: WIDTH, height: BOX_HEIGHT + 12, rx: 4, fill: COLORS.land };
    return [
      element("rect", band),
      text(8, y + BOX_HEIGHT / 2 + 4, title, { "font-weight": 600, fill: COLORS.muted }),
      ...boxes.map((lines, i) =>
        box([LEFT + i * COLUMN, y], [BOX_WIDTH, BOX_HEIGHT], lines, color)
      ),
    ];
  });
  for (const i of [0, 1, 2]) {
    const [left, middle] = [LEFT + i * COLUMN, 6 + ROW + BOX_HEIGHT / 2];
    const x = left + BOX_WIDTH / 2;
    for (const y of [6, 6 + ROW]) {
      parts.push(arrow([x, y + BOX_HEIGHT], [x, y + ROW], COLORS.muted, 1));
    }
    if (i) parts.push(arrow([left - COLUMN + BOX_WIDTH, middle], [left, middle], COLORS.blue, 1));
  }
  return makeFigure({
    body: parts.join(""),
    width: WIDTH,
    height: 2 * ROW + BOX_HEIGHT + 12,
    alt: "Flow chart of three models in a row. District data give the daily waste. Waste, sites " +
      "and roads give a frontier of plans, and a compromise. The units that the compromises need " +
      "give the moves and purchases.",
  });
}
