/** The two drawings of the method chapter, in place of the paper's Figs. 1 and 2. */
import { COLORS, type Figure, type LegendItem, panels, Plot, plotFigure } from "../lib/mod.ts";

type Point = [x: number, y: number];

const SMALL = 10.5;
const LEADING = 13.5;
/** As on the maps. */
const FIXED = { label: "Fixed plant", shape: "square", color: COLORS.blue } as const;
const MOBILE = { label: "Mobile site", shape: "triangle", color: COLORS.green } as const;
const STORAGE = { label: "Storage only", shape: "diamond", color: COLORS.purple } as const;

/** Positions are in pixels from the top left. */
function drawing(
  height: number,
  marks: Plot.Markish[],
  alt: string,
  items: LegendItem[] = [],
): Figure {
  const pixels = { type: "identity", axis: null } as const;
  return plotFigure({ height, margin: 0, x: pixels, y: pixels, marks }, {
    alt,
    legend: [{ items }],
  });
}

const box = (
  [x, y]: Point,
  [width, height]: Point,
  look: Plot.RectOptions = { fill: COLORS.land },
) => Plot.rect([0], { x1: x, y1: y, x2: x + width, y2: y + height, r: 4, ...look });

const label = (x: number, y: number, words: string) =>
  Plot.text([words], { x, y, fontSize: SMALL });

/** Centred lines, of which the first is a title. */
const caption = (x: number, y: number, [title, ...lines]: string[]) => [
  Plot.text([title], { x, y, fontWeight: 600 }),
  Plot.text(lines, { x, y: (_, i) => y + (i + 1) * LEADING, fontSize: SMALL, fill: COLORS.muted }),
];

const arrow = ([x1, y1]: Point, [x2, y2]: Point, stroke: string, inset: number) =>
  Plot.arrow([0], { x1, y1, x2, y2, stroke, inset, strokeWidth: 1.3, headLength: 7 });

const site = ({ shape, color }: typeof FIXED | typeof MOBILE | typeof STORAGE, at: Point) =>
  Plot.dot([at], { symbol: shape, fill: color, r: 7.5 });

const STEPS = {
  Inputs: [
    ["Districts", "people, medical staff,", "patients by scenario"],
    ["Sites and roads", "capacities, prices, densities;", "positions are assumed"],
    ["Mobile units", "starting places, price,", "cost of moving"],
  ],
  Models: [
    ["Waste estimate", "everyday waste, protective", "equipment, tests, patients"],
    ["Stage one: the network", "open sites and route waste,", "for least cost and risk"],
    ["Stage two: the units", "move or buy,", "for least cost"],
  ],
  Results: [
    ["Daily waste", "by district and scenario"],
    ["Frontier of plans", "and one compromise", "for each scenario"],
    ["Moves and purchases", "between scenarios"],
  ],
};

export function studyDiagram(): Figure {
  const [width, height, column, row] = [158, 54, 190, 78];
  const marks = Object.entries(STEPS).map(([title, boxes], r) => {
    const [y, isModel] = [6 + r * row, title === "Models"];
    const look = {
      fill: COLORS.paper,
      stroke: isModel ? COLORS.blue : COLORS.grey,
      strokeWidth: 1.2,
    };
    return [
      box([0, y - 6], [604, height + 12]),
      Plot.text([title], {
        x: 8,
        y: y + height / 2,
        textAnchor: "start",
        fontWeight: 600,
        fill: COLORS.muted,
      }),
      boxes.map((lines, c) => {
        const left = 58 + c * column;
        const [x, middle] = [left + width / 2, y + height / 2];
        return [
          box([left, y], [width, height], look),
          caption(x, middle - (lines.length - 1) * LEADING / 2, lines),
          r ? arrow([x, y - row + height], [x, y], COLORS.muted, 2) : null,
          isModel && c
            ? arrow([left - column + width, middle], [left, middle], COLORS.blue, 2)
            : null,
        ];
      }),
    ];
  });
  return drawing(
    2 * row + height + 12,
    marks,
    "Flow chart of three models in a row. District data give the daily waste. Waste, sites " +
      "and roads give a frontier of plans, and a compromise. The units that the compromises need " +
      "give the moves and purchases.",
  );
}

function stageOne(): Figure {
  const columns = [
    { x: 80, lines: ["Sources", "one for each district"], foot: "All waste is collected" },
    { x: 302, lines: ["Storage centres", "every site is one"], foot: "What stays is untreated" },
    { x: 524, lines: ["Plants", "fixed, or a site with units"], foot: "The rest is treated" },
  ];
  const [sources, centres, plants] = [[62, 94, 126, 158], [68, 110, 152], [68, 152]]
    .map((ys, i) => ys.map((y): Point => [columns[i].x, y]));
  const marks = [
    columns.map((
      { x, lines, foot },
    ) => [box([x - 72, 2], [144, 194]), caption(x, 15, lines), label(x, 182, foot)]),
    [[0, 0], [1, 0], [1, 1], [2, 1], [3, 2]].map(([a, b]) =>
      arrow(sources[a], centres[b], COLORS.orange, 14)
    ),
    [[0, 0], [1, 0], [1, 1], [2, 1]].map(([a, b]) => arrow(centres[a], plants[b], COLORS.ink, 14)),
    Plot.dot(sources, { r: 5.5, fill: COLORS.muted }),
    [FIXED, STORAGE, MOBILE].map((kind, i) => site(kind, centres[i])),
    [FIXED, MOBILE].map((kind, i) => site(kind, plants[i])),
    label(191, 53, "Collection"),
    label(413, 53, "Delivery"),
  ];
  const alt =
    "Waste is collected from sources to storage centres. It stays there untreated, or is " +
    "delivered to a fixed plant or a mobile site.";
  return drawing(198, marks, alt, [FIXED, MOBILE, STORAGE]);
}

function stageTwo(): Figure {
  const y = 44;
  const marks = [
    box([8, 2], [588, 76]),
    ["Outbreak over", "New outbreak", "Supplier"].map((title, i) =>
      caption(80 + 222 * i, 15, [title])
    ),
    [80, 302].map((x) => site(MOBILE, [x, y])),
    [[80, 59], [286, 59], [302, 59], [318, 59], [524, 40]]
      .map(([x, top]) => box([x - 6, top], [12, 8], { fill: COLORS.green, r: 1.5 })),
    arrow([80, y], [302, y], COLORS.blue, 18),
    label(191, y - 11, "Move: paid by the km"),
    arrow([524, y], [302, y], COLORS.vermilion, 18),
    label(413, y - 11, "Purchase: paid by the unit"),
  ];
  const alt =
    "A mobile site near a new outbreak gets units from a site that can spare them, or buys.";
  return drawing(80, marks, alt, [{ label: "Mobile unit", color: COLORS.green }]);
}

export function networkDiagram(): Figure {
  return panels([
    { title: "Stage one: a day’s waste in one scenario", figure: stageOne() },
    { title: "Stage two: units, from one scenario to the next", figure: stageTwo() },
  ]);
}
