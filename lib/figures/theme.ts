/** The one theme of all figures. Lengths are CSS pixels: 96 to the inch, so 10 px is 7.5 pt. */

/** A 16 cm text width. */
export const WIDTH = 604;

export const FONT_FAMILY =
  "'Source Sans 3','Source Sans Pro',Helvetica,Arial,'Liberation Sans',sans-serif";
export const FONT_SIZE = { small: 10.5, normal: 11.5, title: 12.5 } as const;

/** Okabe and Ito's hues, which stay apart under the common kinds of colour blindness, and greys. */
export const COLORS = {
  blue: "#0072b2",
  vermilion: "#d55e00",
  green: "#009e73",
  orange: "#e69f00",
  purple: "#cc79a7",
  sky: "#56b4e9",
  yellow: "#f0e442",
  ink: "#222222",
  muted: "#5f6368",
  grey: "#9aa0a6",
  rule: "#c9cdd2",
  land: "#f3f4f5",
  paper: "#ffffff",
} as const;

/** Makes text readable over lines. */
export const HALO = { stroke: COLORS.paper, strokeWidth: 2.5 } as const;

/** The colours of series, in order. */
export const PALETTE: readonly string[] = [
  COLORS.blue,
  COLORS.vermilion,
  COLORS.green,
  COLORS.orange,
  COLORS.purple,
  COLORS.sky,
  COLORS.ink,
  COLORS.grey,
];

export type Shape = "circle" | "square" | "triangle" | "diamond" | "star" | "wye" | "cross";

/** The shapes of series, in order. They keep series apart in greyscale print. */
export const SHAPES: readonly Shape[] = [
  "circle",
  "square",
  "triangle",
  "diamond",
  "star",
  "wye",
  "cross",
];

const site = (shape: Shape, color: string, label: string) => ({
  shape,
  color,
  label,
  series: label,
});

/** Each kind of site looks the same in every figure. */
export const SITE_STYLE = {
  fixed: site("square", COLORS.blue, "Fixed plant"),
  mobile: site("triangle", COLORS.green, "Mobile site"),
  storage: site("diamond", COLORS.purple, "Storage centre"),
};
