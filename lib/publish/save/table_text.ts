/** A table as Markdown for the report, HTML for the notebook, and CSV for a manuscript. */
import { escapeHtml, inlineMarkdown, Markdown, type Prose, WORD_JOINER } from "./markdown.ts";
import { type Column, isoDate } from "./table.ts";

/** About how many characters of table type fit across the page. */
const PAGE_CHARACTERS = 104;
/** A table up to this wide keeps its natural width, and a wider one spans the page. */
const NARROW_CHARACTERS = 56;
const GUTTER_CHARACTERS = 2.5;

function rowsOf<Cell>(columns: Cell[][]): Cell[][] {
  return columns[0].map((_, r) => columns.map((column) => column[r]));
}

const total = (numbers: number[]): number => numbers.reduce((sum, value) => sum + value, 0);

/** Roughly what will be printed, with a Chinese character as a word two letters wide. */
function printed(prose: Prose): string {
  const text = prose instanceof Markdown
    ? prose.source.replace(/@\w+-[\w-]+/g, "Figure_00").replace(/\\(text|math)\w*/g, "")
      .replace(/\\[a-z]+/gi, "x").replace(/[\\$*`{}^]/g, "")
    : prose;
  return text.replace(/[\u2e80-\ud7a3]/g, "x ");
}

function widest(texts: string[]): number {
  return texts.reduce((most, text) => Math.max(most, text.length), 1) + GUTTER_CHARACTERS;
}

/** Each column's share of the page, or nothing if the table is better at its natural width. */
function widthPercents(columns: Column[]): number[] | undefined {
  // Three ever more generous layouts: no word is broken, no cell wraps, and no heading wraps.
  const [tight, roomy, full] = rowsOf(columns.map((column) => {
    const label = printed(column.label);
    const cells = column.cells.map(printed);
    const words = [label, ...cells].flatMap((text) => text.split(" "));
    const unwrapped = column.align === "right" ? cells : [];
    return [[...words, ...unwrapped], [...words, ...cells], [label, ...cells]].map(widest);
  }));
  const given = columns.map((column) => column.widthPercent ?? 0);
  if (total(given) === 0 && total(full) <= NARROW_CHARACTERS) return undefined;

  const free = (widths: number[]) => total(widths.filter((_, c) => !given[c]));
  const freePercent = Math.max(100 - total(given), 5);
  const room = PAGE_CHARACTERS * freePercent / 100;
  const [low, high] = free(roomy) > room ? [tight, roomy] : [roomy, full];
  const step = Math.min(1, Math.max(0, (room - free(low)) / (free(high) - free(low) || 1)));
  const widths = low.map((width, c) => width + step * (high[c] - width));
  return widths.map((width, c) => given[c] || freePercent * width / free(widths));
}

/** A pipe table. Pandoc and Quarto take the widths from the dashes, once a line is long. */
export function markdownTable(columns: Column[]): string {
  const percents = widthPercents(columns);
  const rule = columns.map(({ align }, c) =>
    (align === "right" ? "-" : ":") +
    "-".repeat(percents ? Math.max(1, Math.round(2 * percents[c]) - 2) : 1) +
    (align === "left" ? "-" : ":")
  );
  const [head, ...body] = rowsOf(
    columns.map(({ label, cells }) => [label, ...cells].map(inlineMarkdown)),
  ).map((row) => `| ${row.join(" | ")} |`);
  return [head, `|${rule.join("|")}|`, ...body].join("\n");
}

export function htmlTable(columns: Column[], caption: Prose): string {
  const html = (prose: Prose) => escapeHtml(String(prose));
  const [head, ...body] = rowsOf(
    columns.map(({ label, cells, align }) =>
      [label, ...cells].map((cell, r) => {
        const tag = r === 0 ? "th" : "td";
        return `<${tag} style="text-align:${align}">${html(cell)}</${tag}>`;
      })
    ),
  ).map((row) => `<tr>${row.join("")}</tr>`);
  return `<table><caption>${html(caption)}</caption><thead>${head}</thead>` +
    `<tbody>${body.join("")}</tbody></table>`;
}

function csvField(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "number" || typeof value === "bigint") return String(value);
  let text = value instanceof Date ? isoDate(value) : String(value);
  if (value instanceof Markdown) {
    text = text.replace(/\\([^\w\s])/g, "$1").replaceAll(WORD_JOINER, "");
  }
  // A spreadsheet would run such text as a formula. The apostrophe is its mark for "text".
  if (/^\s*[=+\-@]/.test(text) && !/^[+-][\d.,]*%?$/.test(text)) text = `'${text}`;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The unrounded values under the columns' names. */
export function csvTable(columns: Column[]): string {
  const text = rowsOf(columns.map(({ name, values }) => [name, ...values].map(csvField)))
    .map((row) => `${row.join(",")}\n`).join("");
  // Without the mark, Excel reads UTF-8 as the local code page.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}
