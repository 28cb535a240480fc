/** Several figures as one, with lettered titles. */
import { InputError } from "../core/errors.ts";
import { annotate, type Figure, heading, makeFigure, partsOf, stack } from "./figure.ts";
import { PAGE_KEYS, type PageOptions, settled } from "./options.ts";
import { translate } from "./plot/markup.ts";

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
 * if a ready-made figure needs the room. Given `columns`, the whole widens instead: nothing is ever
 * scaled down.
 */
export function panels(list: Panel[], options: PageOptions & { columns?: number } = {}): Figure {
  return panelGrid(list, settled("panels", options, ["columns", ...PAGE_KEYS]));
}

/** `panels`, for options that are settled. */
export function panelGrid(
  list: Panel[],
  options: PageOptions & { width: number; columns?: number },
): Figure {
  const { width, columns: wanted = list.length === 3 ? 3 : 2 } = options;
  if (!list.length) throw new InputError("`panels` needs at least one panel.");
  if (!Number.isInteger(wanted) || wanted < 1) {
    throw new InputError(`\`columns\` must be a whole number from 1 up, not ${wanted}.`);
  }
  const widest = Math.max(
    0,
    ...list.map(({ figure }) => typeof figure === "function" ? 0 : partsOf(figure).width),
  );
  const fitting = Math.max(1, Math.floor((width + GAP) / (widest + GAP)));
  const columns = Math.min(wanted, options.columns ?? fitting, list.length);
  const cellWidth = Math.max(widest, Math.floor((width + GAP) / columns - GAP));
  const parts = list.map(({ figure }) =>
    partsOf(typeof figure === "function" ? figure(cellWidth) : figure)
  );

  const within = <T>(items: T[] | undefined, item: T): boolean =>
    (items ?? []).some((other) => JSON.stringify(other) === JSON.stringify(item));
  const legends = parts[0].legends?.filter((one) => parts.every((p) => within(p.legends, one)));
  const notes = parts[0].notes?.filter((one) => parts.every((p) => within(p.notes, one)));
  const titles = list.map(({ title }, i) => `(${letter(i)}) ${title}`);
  const headings = titles.map((title) => heading(title, cellWidth));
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
        width: Math.max(width, columns * (cellWidth + GAP) - GAP),
        height: Math.max(...band.map(({ height }) => height)),
      };
    });
    rows.push(stack(bands));
  }
  const assumptions = [...parts, options].flatMap((part) => part.assumptions ?? []);
  return makeFigure({
    ...stack(rows, 8),
    alt: parts.map(({ alt }, i) => `${titles[i]}: ${alt}`).join(" "),
    legends,
    notes,
  }, { ...options, assumptions });
}
