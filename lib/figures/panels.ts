/** Several figures as one, with lettered titles. */
import { InputError } from "../core/errors.ts";
import {
  annotate,
  type Figure,
  type FigureOptions,
  makeFigure,
  paragraph,
  partsOf,
  stack,
} from "./figure.ts";
import { translate } from "./svg.ts";
import { FONT_SIZE, WIDTH } from "./theme.ts";

export interface Panel {
  title: string;
  /** Given as a function, it is drawn at its column's width, so its type keeps its size. */
  figure: Figure | ((width: number) => Figure);
}

const GAP = 14;

const letter = (index: number): string =>
  (index < 26 ? "" : letter(Math.floor(index / 26) - 1)) + String.fromCharCode(97 + index % 26);

/**
 * Lays figures out in a grid, titled (a), (b), and so on. Legends and notes that all panels share,
 * and all assumptions, are printed once. There are two columns (three for three panels), or fewer
 * if a ready-made figure needs the room: nothing is ever scaled down.
 */
export function panels(list: Panel[], options: FigureOptions & { columns?: number } = {}): Figure {
  const { width = WIDTH, columns: wanted = list.length === 3 ? 3 : 2 } = options;
  if (!list.length) throw new InputError("`panels` needs at least one panel.");
  if (!Number.isInteger(wanted) || wanted < 1) {
    throw new InputError(`\`columns\` must be a whole number from 1 up, not ${wanted}.`);
  }
  const widest = Math.max(
    0,
    ...list.map(({ figure }) => typeof figure === "function" ? 0 : partsOf(figure).width),
  );
  const fitting = Math.max(1, Math.floor((width + GAP) / (widest + GAP)));
  const columns = Math.min(wanted, fitting, list.length);
  const cellWidth = Math.max(widest, Math.floor((width + GAP) / columns - GAP));
  const parts = list.map(({ figure }) =>
    partsOf(typeof figure === "function" ? figure(cellWidth) : figure)
  );

  const within = <T>(items: T[] | undefined, item: T): boolean =>
    (items ?? []).some((other) => JSON.stringify(other) === JSON.stringify(item));
  const legends = parts[0].legends?.filter((one) => parts.every((p) => within(p.legends, one)));
  const notes = parts[0].notes?.filter((one) => parts.every((p) => within(p.notes, one)));
  const titles = list.map(({ title }, i) => `(${letter(i)}) ${title}`);
  const headings = titles.map((title) =>
    paragraph(title, cellWidth, FONT_SIZE.title, { "font-weight": 600 })
  );
  const cells = parts.map((part) =>
    annotate({
      ...part,
      legends: part.legends?.filter((legend) => !within(legends, legend)),
      notes: part.notes?.filter((note) => !within(notes, note)),
      assumptions: [],
    })
  );

  const rows = [];
  for (let first = 0; first < list.length; first += columns) {
    const bands = [headings, cells].map((all) => {
      const band = all.slice(first, first + columns);
      return {
        body: band.map(({ body }, i) => translate(i * (cellWidth + GAP), 0, body)).join(""),
        width: Math.max(width, widest),
        height: Math.max(...band.map(({ height }) => height)),
      };
    });
    rows.push(stack(bands));
  }
  return makeFigure({
    ...stack(rows, 8),
    alt: parts.map(({ alt }, i) => `${titles[i]}: ${alt}`).join(" "),
    legends,
    notes,
    assumptions: parts.flatMap((part) => part.assumptions ?? []),
  }, options);
}
