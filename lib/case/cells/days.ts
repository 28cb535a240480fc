/** A timeline's `day` column: day numbers, or dates in their usual spellings. */
import { amount } from "../../core/format.ts";
import { MOST_DAYS } from "../limits.ts";
import { fold } from "./unit_words.ts";
import type { Table } from "../tables/table.ts";
import type { DateOrder } from "../tables/table_options.ts";

const DAY_MS = 86_400_000;
/** 1 January 1970, as a spreadsheet numbers it. */
const SERIAL_OF_EPOCH = 25_569;
const LANGUAGES = "en es fr de pt it nl id pl tr ru".split(" ");
const TIME =
  /(?:t|,? +)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|gmt|[+-]\d\d:?(?:\d\d)?)?$/;
const WEEKDAY = /\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b|星期.|周./;

let monthNames: string[][] | undefined;

/** The month, from 1, whose name starts with a word. 0 if there is none, or if languages differ. */
function monthOf(word: string): number {
  monthNames ??= LANGUAGES.map((language) => {
    const format = new Intl.DateTimeFormat(language, {
      day: "numeric",
      month: "long",
      timeZone: "UTC",
    });
    return Array.from(
      { length: 12 },
      (_, month) =>
        fold(
          format.formatToParts(Date.UTC(2000, month)).find(({ type }) => type === "month")!.value,
        ),
    );
  });
  const months = new Set(
    monthNames.flatMap((names) => names.flatMap((name, i) => name.startsWith(word) ? i + 1 : [])),
  );
  return word.length >= 3 && months.size === 1 ? [...months][0] : 0;
}

/** Days since 1970, if there is such a date. */
function epochDay(year: string, month: string | number, day: string): number | undefined {
  if (year.length !== 2 && year.length !== 4) return undefined;
  const y = Number(year) + (year.length === 4 ? 0 : Number(year) < 70 ? 2000 : 1900);
  const date = new Date(Date.UTC(y, Number(month) - 1, Number(day)));
  const real = date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day);
  return real && y >= 1900 && day.length <= 2 ? date.getTime() / DAY_MS : undefined;
}

export function isoDate(epochDay: number): string {
  return new Date(epochDay * DAY_MS).toISOString().slice(0, 10);
}

/** The date that a text names under each order. A time of day is dropped, not converted. */
function readings(text: string): Partial<Record<DateOrder, number>> {
  const always = (day?: number) => ({ dmy: day, mdy: day, ymd: day });
  const bare = fold(text.slice(0, 80)).replace(TIME, "")
    .replace(WEEKDAY, "").replace(/(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b|г(ода)?\.?$/g, "")
    .replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  if (/^\d{5}(\.\d+)?$/.test(bare)) return always(Math.floor(Number(bare)) - SERIAL_OF_EPOCH);
  const parts = bare.match(/\d\D+\d+\D+\d/.test(bare) ? /\d+|[a-z]+/g : /\d+|[a-zıа-я]+/g) ?? [];
  if (parts.length !== 3) return {};
  const word = parts.find((part) => /\D/.test(part));
  const [a, b, c] = parts.filter((part) => part !== word);
  if (word) {
    const month = monthOf(word);
    return always(a.length === 4 ? epochDay(a, month, b) : epochDay(b, month, a));
  }
  if (a.length === 4 || bare.includes("年")) return always(epochDay(a, b, c));
  return { dmy: epochDay(c, b, a), mdy: epochDay(c, a, b), ymd: epochDay(a, b, c) };
}

const DAY_NUMBER = /^(?:day[ _]?)?(\d{1,4})(?:[.,]0{1,2})?$/i;

/** Whether a header is a date or a day's number. */
export function namesDay(text: string): boolean {
  return DAY_NUMBER.test(text) || Object.values(readings(text)).some((day) => day !== undefined);
}

export interface Days {
  /** For each row its day number or, where `dated`, days since 1970. NaN where it was refused. */
  days: number[];
  dated: boolean;
  first: number;
  last: number;
}

function readDates(table: Table, texts: string[]): number[] {
  const byText = new Map([...new Set(texts)].map((text) => [text, readings(text)]));
  const all = [...byText.values()];
  const fits = (order: DateOrder) => all.filter((dates) => dates[order] !== undefined).length;
  // A two-digit year comes first only where the user says so, or nothing else reads the dates.
  const usual: DateOrder[] = fits("ymd") > Math.max(fits("dmy"), fits("mdy")) &&
      fits("ymd") === all.length
    ? ["ymd"]
    : ["dmy", "mdy"];
  const declared = table.options.dateOrder;
  const orders = declared
    ? [declared]
    : usual.filter((order) => fits(order) === Math.max(...usual.map(fits)));
  // 20-01-21 reads three ways, and ISO habits make the year-first one likely.
  if (
    !declared && fits("ymd") === all.length && texts.some((text) => /^\d\d-\d\d-\d\d$/.test(text))
  ) {
    orders.push("ymd");
  }
  let asked = false;
  return texts.map((text, row) => {
    const dates = byText.get(text)!;
    const days = [...new Set(orders.flatMap((order) => dates[order] ?? []))];
    if (days.length === 1) return days[0];
    if (days.length > 1 && !asked) {
      asked = true;
      table.error(
        row,
        "day",
        `could be ${days.map(isoDate).join(" or ")}, and no other row settles it.`,
        'Set date_order = "dmy", "mdy" or "ymd" under [timeline] in case.toml.',
      );
    } else if (days.length === 0 && text) {
      const other = Object.values(dates).some((day) => day !== undefined);
      table.error(
        row,
        "day",
        other ? `is not a date in the order ${orders[0]}.` : "is not a date.",
        "Use dates with a year, such as 2020-01-31, or day numbers (1, 2, …), in every row.",
      );
    }
    return NaN;
  });
}

export function readDays(table: Table): Days | undefined {
  const texts = table.rows.map((row) => table.text(row, "day"));
  const numbers = texts.map((text) => Number(text.match(DAY_NUMBER)?.[1]));
  const dated = numbers.filter(Number.isNaN).length > texts.length / 2;
  const days = dated ? readDates(table, texts) : numbers;
  const serial = texts.findIndex((text) => /^\d{5}(\.\d+)?$/.test(text));
  if (dated && serial >= 0 && !Number.isNaN(days[serial])) {
    const message = `was read as a spreadsheet's number for ${isoDate(days[serial])}.`;
    table.warn(serial, "day", message, "Format the column as dates to be sure.");
  }
  for (const row of table.rows) {
    if (dated || !texts[row] || !Number.isNaN(days[row])) continue;
    table.error(
      row,
      "day",
      "is not a day number.",
      "Use 1, 2, … in every row, or dates in every row.",
    );
  }
  const sorted = [...new Set(days)].filter((day) => !Number.isNaN(day)).sort((a, b) => a - b);
  if (sorted.length === 0) return undefined;
  const [first, last] = [sorted[0], sorted.at(-1)!];
  if (last - first >= MOST_DAYS) {
    const message = `makes the timeline ${amount(last - first + 1)} days long, from row ` +
      `${table.rowNumber(days.indexOf(first))}. The limit is ${amount(MOST_DAYS)}.`;
    table.error(days.indexOf(last), "day", message, "Check the days in both rows.");
    return undefined;
  }
  sorted.forEach((day, i) => {
    if (i === 0 || day - sorted[i - 1] <= 27) return;
    const message = `comes ${day - sorted[i - 1]} days after the day before it.`;
    table.warn(days.indexOf(day), "day", message, "Check it. The days between are planned too.");
  });
  return { days, dated, first, last };
}
