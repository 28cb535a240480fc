/** Which values a notebook shows as a summary. A new kind of result needs only a view in `VIEWS`. */
import * as pl from "nodejs-polars";
import { amount, counted } from "../../core/format.ts";
import { isRecord } from "../../core/options.ts";
import { bundleOf, type Card, type View } from "./card.ts";
import { excerptOf, excerptOfRows } from "./excerpt.ts";
import { alternativesView, evaluationView, explanationView } from "./explain_views.ts";
import { preparationView, relocationView, scheduleView } from "./fleet_views.ts";
import { caseView, frontierView, planView } from "./network_views.ts";
import { sensitivityView } from "./sensitivity_view.ts";
import { routesView } from "./routes_view.ts";

const VIEWS = [
  caseView,
  planView,
  frontierView,
  relocationView,
  scheduleView,
  preparationView,
  explanationView,
  alternativesView,
  evaluationView,
  sensitivityView,
  routesView,
] as View<never>[] as View<object>[];

export const DISPLAY: symbol = Symbol.for("Jupyter.display");
/** Of values of several kinds that come together. */
const MOST_CARDS = 8;

function isFrame(value: unknown): value is pl.DataFrame {
  const frame = value as pl.DataFrame | undefined;
  return typeof frame?.getColumns === "function" && typeof frame.toRecords === "function";
}

function viewOf(value: unknown): View<object> | undefined {
  if (!isRecord(value)) return undefined;
  return VIEWS.find(({ fields }) => fields.every((field) => Object.hasOwn(value, field)));
}

function frameCard(frame: pl.DataFrame): Card {
  // Not its properties: a column named `height` or `columns` would answer in their place.
  const series = frame.getColumns();
  const height = series[0]?.length ?? 0;
  const table = excerptOf({
    columns: series.map(({ name }) => name),
    height,
    rows(start, end, names) {
      const columns = series.slice(0, start < end ? names.length : 0).map((column) => {
        const part = column.slice(start, end - start);
        // Polars hands these over as bare counts.
        const isText = /^(DataType\()?(Date|Time|Duration|Categorical|Enum)/.test(`${part.dtype}`);
        return (isText ? part.cast(pl.String) : part).toArray() as unknown[];
      });
      return Array.from({ length: end - start }, (_, r) => columns.map((values) => values[r]));
    },
  });
  const size = `${counted(height, "row")} × ${counted(series.length, "column")}.`;
  const more = table.cut && "To see them, use slice or select.";
  return { table: { ...table, cut: [size, table.cut, more].filter(Boolean).join(" ") } };
}

function resultCard(view: View<object>, result: object): Card {
  const card = view.card(result);
  const fields = `Fields: ${Object.keys(result).join(", ")}.`;
  const notes = [[...card.notes ?? [], fields].join(" ")];
  return { ...card, assumptions: view.assumptions(result), notes };
}

function listCard(view: View<object>, results: object[], names?: string[]): Card {
  const rows = results.map((result, i) => ({ "": names?.[i] ?? `[${i}]`, ...view.row(result) }));
  return {
    title: counted(results.length, view.noun),
    figure: view.figure?.(results, names),
    table: excerptOfRows(rows),
    assumptions: results.flatMap(view.assumptions),
  };
}

const isFlatRow = (value: unknown): boolean =>
  isRecord(value) && value.constructor === Object &&
  Object.values(value).every((field) => Object(field) !== field);

function cardsOf(value: unknown, depth = 0): Card[] | undefined {
  if (isFrame(value)) return [frameCard(value)];
  if (Object(value)[DISPLAY]) return undefined;
  const own = viewOf(value);
  if (own) return [resultCard(own, value as object)];
  if (depth > 1 || !(Array.isArray(value) || isRecord(value) || value instanceof Map)) {
    return undefined;
  }
  const entries: [unknown, object][] = value instanceof Map ? [...value] : Object.entries(value);
  const items = entries.map(([, item]) => item);
  const names = Array.isArray(value) ? undefined : entries.map(([name]) => String(name));
  const view = viewOf(items[0]);
  if (view && items.every((item) => viewOf(item) === view)) return [listCard(view, items, names)];
  if (items.length === 0) return undefined;
  if (!names && depth === 0 && items.every(isFlatRow)) {
    return [{ title: `A list of ${counted(items.length, "object")}`, table: excerptOfRows(items) }];
  }

  const parts = items.slice(0, MOST_CARDS).map((item) => cardsOf(item, depth + 1));
  if (!parts.some(Boolean)) return undefined;
  const cards = parts.flatMap((found, i) => {
    const [first, ...rest] = found ?? [{ title: Deno.inspect(items[i], { depth: 1 }) }];
    const title = [names?.[i] ?? `[${i}]`, first.title].filter(Boolean).join(": ");
    return [{ ...first, title }, ...rest];
  });
  const hidden = items.length - parts.length;
  return hidden ? [...cards, { notes: [`Not shown: ${amount(hidden)} more.`] }] : cards;
}

/** A value's summary by media type, or nothing if it has none. */
export async function summaryOf(value: unknown): Promise<Record<string, string> | undefined> {
  try {
    const cards = cardsOf(value);
    return cards && await bundleOf(cards);
  } catch {
    return undefined; // It only looks like a result, so it shows as the data that it is.
  }
}
