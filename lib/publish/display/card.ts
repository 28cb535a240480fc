/** A short summary of one value, and how a notebook shows it. */
import { Buffer } from "node:buffer";
import { textTable } from "../../core/text_table.ts";
import type { Figure } from "../../figures/figure.ts";
import { withEmbeddedFont } from "../render/fonts.ts";
import { escapeHtml } from "../save/markdown.ts";
import type { Excerpt } from "./excerpt.ts";

export interface Card {
  title?: string;
  /** The few figures that matter most, by label. */
  facts?: Record<string, string>;
  figure?: Figure;
  table?: Excerpt;
  /** What is assumed or synthetic. Where there is a figure, it must print them. */
  assumptions?: string[];
  notes?: string[];
}

/** How one kind of result shows. It is known by its fields, so a stored copy shows too. */
export interface View<Result> {
  /** As in "3 plans". */
  noun: string;
  /** Fields that it has together, and nothing else does. */
  fields: (keyof Result & string)[];
  card(result: Result): Card;
  /** Its line in a list of its kind, by heading. */
  row(result: Result): object;
  /** What is assumed in it, for a list to show. */
  assumptions(result: Result): string[];
  /** A picture of several. `names` are their keys, if they came in an object. */
  figure?(results: Result[], names?: string[]): Figure | undefined;
}

function footnotes({ table, assumptions = [], notes = [] }: Card): string[] {
  const assumed = [...new Set(assumptions)].map((text) =>
    /assum/i.test(text) ? text : `Assumption: ${text}`
  );
  return [table?.cut ?? "", ...assumed, ...notes].filter(Boolean);
}

function plainText(card: Card): string {
  const { title, facts = {}, figure, table } = card;
  const textColumns = table && [...table.isNumeric, true].indexOf(true);
  return [
    title,
    ...Object.entries(facts).map(([label, value]) => `${label}: ${value}`),
    figure?.alt,
    table && textTable(table.header, table.rows, textColumns),
    ...footnotes(card),
  ].filter(Boolean).join("\n");
}

const tag = (name: string, style: string, content: string): string =>
  `<${name}${style && ` style="${style}"`}>${content}</${name}>`;

function tableHtml({ header, isNumeric, rows }: Excerpt): string {
  const line = (cell: string) => (texts: string[]): string => {
    const cells = texts.map((text, c) =>
      tag(
        cell,
        `text-align:${isNumeric[c] ? "right" : "left"}${
          cell === "td" ? ";white-space:nowrap" : ""
        }`,
        escapeHtml(text),
      )
    );
    return tag("tr", "", cells.join(""));
  };
  const parts = tag("thead", "", line("th")(header)) +
    tag("tbody", "", rows.map(line("td")).join(""));
  return tag("div", "overflow-x:auto", tag("table", "margin:0.4em 0", parts));
}

async function figureHtml({ svg, alt }: Figure): Promise<string> {
  const bytes = Buffer.from(await withEmbeddedFont(svg));
  return `<img alt="${escapeHtml(alt)}" src="data:image/svg+xml;base64,${
    bytes.toString("base64")
  }">`;
}

async function html(card: Card): Promise<string> {
  const { title, facts = {}, figure, table } = card;
  const tiles = Object.entries(facts).map(([label, value]) =>
    tag(
      "div",
      "display:inline-block;margin:0.3em 2em 0.3em 0",
      tag("div", "font-size:85%;opacity:0.75", escapeHtml(label)) + escapeHtml(value),
    )
  );
  const parts = [
    title && tag("div", "", tag("strong", "", escapeHtml(title))),
    tag("div", "", tiles.join("")),
    figure && await figureHtml(figure),
    table && tableHtml(table),
    ...footnotes(figure ? { ...card, assumptions: [] } : card).map((text) =>
      tag("div", "font-size:85%;opacity:0.75", escapeHtml(text))
    ),
  ];
  // Without these classes, whatever stands between two dollar signs is set as a formula.
  return `<div class="tex2jax_ignore mathjax_ignore">${parts.filter(Boolean).join("")}</div>`;
}

/** The cards as one output, by media type. */
export async function bundleOf(cards: Card[]): Promise<Record<string, string>> {
  return {
    "text/html": (await Promise.all(cards.map(html))).join("<br>"),
    "text/plain": cards.map(plainText).join("\n\n"),
  };
}
