/** A Plot mark for labels that keep clear of each other. */
import * as Plot from "@observablehq/plot";
import { expectOnly } from "../../core/options.ts";
import { type Box, contains, grow, type Segment } from "../geometry.ts";
import { cleanText, shorten } from "../text.ts";
import { COLORS, FONT_SIZE, HALO } from "../theme.ts";
import { type Anchor, placeLabels, type Surroundings } from "./labels.ts";
import { dataOf, type Table } from "./render.ts";

/** What the labels of one plot keep clear of. Each mark of labels adds its own. */
export interface Room extends Partial<Surroundings> {
  anchors?: Anchor[];
  /** Points in here are labelled elsewhere. */
  enlarged?: Box;
  /** How many labels fitted nowhere. */
  omitted?: number;
}

const rooms = new WeakMap<object, Room>();

/** A mark that draws nothing, and gives the labels after it their surroundings. */
export function labelRoom(room: Room): Plot.RenderFunction {
  return (_index, _scales, _values, _size, { document }) => (rooms.set(document, room), null);
}

type LabelOptions = Pick<Plot.TextOptions, "x" | "y" | "text" | "fx" | "fy" | "fill"> & {
  z?: Plot.ChannelValue;
  /** The size of the points' dots, as `Plot.dot` is given it. */
  r?: Plot.ChannelValue;
};

/** Labels each row with the `text` of its `look`, outside that one's `radius`. */
export function spreadLabels(
  data: Plot.Data,
  { z, r, ...options }: LabelOptions,
  looks: Pick<Anchor, "text" | "brief" | "radius">[],
): Plot.Markish {
  const series = Plot.valueof(data, z ?? null);
  const render: Plot.RenderFunction = (index, scales, values, size, context, next) => {
    // Facets are each a room of their own.
    const room = scales.fx || scales.fy ? {} : rooms.get(context.document) ?? {};
    rooms.set(context.document, room);
    const {
      bounds = {
        left: size.marginLeft + 1,
        top: size.marginTop - 6,
        right: size.width - size.marginRight + 6,
        bottom: size.height - size.marginBottom - 1,
      },
    } = room;
    // Plot moves the whole mark to the middle of a band.
    const [dx, dy] = [scales.scales.x, scales.scales.y].map((scale) => (scale?.bandwidth ?? 0) / 2);
    const at = (i: number) => ({ x: values.x![i] + dx, y: values.y![i] + dy });
    const radius = (i: number): number => values.r ? (values.r[i] || 0) + 1 : looks[i].radius;
    const anchors = Array.from(
      index,
      (i) => ({ ...at(i), ...looks[i], radius: radius(i), i }),
    )
      .filter((anchor) => contains(grow(bounds, 2), anchor))
      .map((one) => room.enlarged && contains(room.enlarged, one) ? { ...one, text: "" } : one);
    const joins = Array.from(index).flatMap((i, n): Segment[] =>
      n && series && series[i] === series[index[n - 1]] ? [[at(index[n - 1]), at(i)]] : []
    );
    const markers = room.anchors?.map((anchor) => ({ ...anchor, text: "", i: -1 })) ?? [];
    room.anchors = [...anchors, ...markers];
    room.lines = [...room.lines ?? [], ...joins];
    const spots = [...placeLabels([...anchors, ...markers], { ...room, bounds })];
    room.boxes = [...room.boxes ?? [], ...spots.map(([, { box }]) => box)];
    room.omitted = (room.omitted ?? 0) + anchors.filter(({ text }) => text).length - spots.length;

    const [x, y, text]: [number[], number[], string[]] = [[], [], []];
    for (const [{ i }, { box, side, text: shown }] of spots) {
      // Anchored at the end nearest its point, a label stays beside it in a narrower font too.
      x[i] = (box.left + box.right) / 2 - side * (box.right - box.left) / 2 - dx;
      [y[i], text[i]] = [(box.top + box.bottom) / 2 - dy, shown];
    }
    const placed = spots.map(([{ i }]) => i);
    const labels = next!(placed, scales, Object.assign({}, values, { x, y, text }), size, context)!;
    labels.setAttribute("aria-label", "labels");
    for (const [n, node] of [...labels.querySelectorAll("text")].entries()) {
      node.setAttribute("text-anchor", ["end", "middle", "start"][spots[n][1].side + 1]);
    }
    const d = spots.map(([, { leader }]) =>
      leader ? `M${leader.map((end) => `${end.x - dx},${end.y - dy}`).join("L")}` : ""
    ).join("");
    const leaders = context.document.createElementNS("http://www.w3.org/2000/svg", "path");
    const look = { d, stroke: COLORS.muted, "stroke-width": "0.6" };
    for (const [name, value] of Object.entries(look)) leaders.setAttribute(name, value);
    if (d) labels.prepend(leaders);
    return labels;
  };
  // Plot would drop the rows that have no text, which are points to keep clear of.
  const always = { text: () => "·", clip: null, fontSize: FONT_SIZE.small };
  const value = typeof r === "number" ? () => r : r;
  const channels = value &&
    { r: { value, scale: value === r ? "r" : null, filter: null } } as const;
  return Plot.text(data, {
    fill: COLORS.ink,
    ...HALO,
    ...options,
    ...always,
    channels: channels || {},
    render,
  });
}

/**
 * Like `Plot.text`, but each label finds a free place beside its point, with a leader line if it
 * must stand off. Rows whose `text` is empty are points to keep clear of. With `z`, so are the lines
 * that join each series' rows. Earlier rows choose first; a label that fits nowhere is left out.
 */
export function pointLabels(table: Plot.Data | Table, options: LabelOptions): Plot.Markish {
  expectOnly("pointLabels", options, ["x", "y", "text", "z", "r", "fx", "fy", "fill"]);
  const data = dataOf(table);
  const looks = Array.from(Plot.valueof(data, options.text ?? (() => ""))!, (value) => {
    const text = cleanText(String(value ?? ""));
    return { text, brief: shorten(text, 150, FONT_SIZE.small), radius: text ? 6.5 : 4 };
  });
  return spreadLabels(data, options, looks);
}
