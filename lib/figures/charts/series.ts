/** The colour and shape of each series in a chart. */
import type { LegendItem } from "../legend.ts";
import { COLORS, PALETTE, type Shape, SHAPES } from "../theme.ts";

export interface SeriesStyle extends LegendItem {
  shape: Shape;
}

/** There are eight colours and seven shapes, so 56 series pass before a pair repeats. */
export function seriesStyles(labels: string[]): SeriesStyle[] {
  return labels.map((label, i) => ({
    label,
    color: PALETTE[i % PALETTE.length],
    shape: SHAPES[i % SHAPES.length],
  }));
}

export const TIME_LIMIT_KEY: LegendItem = {
  label: "Stopped at the time limit, not proven optimal",
  color: COLORS.ink,
  shape: "circle",
  hollow: true,
};
