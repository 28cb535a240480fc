/** Keeps text apart from markup: a string is always text, and only `md` makes Markdown. */

export const WORD_JOINER = "\u2060";

/** Markdown that an author wrote with `md`. It displays itself as a notebook cell's value. */
export class Markdown {
  constructor(readonly source: string) {}

  toString(): string {
    return this.source;
  }

  [Symbol.for("Jupyter.display")](): Record<string, string> {
    return { "text/markdown": this.source, "text/plain": this.source };
  }
}

/** A string, which is printed as it stands, or Markdown made by `md`. */
export type Prose = string | Markdown;

type Insert = Prose | number | readonly Insert[];

/**
 * Markdown with text inside it. The template is markup, taken raw so that TeX needs no doubled
 * backslashes. Inserted strings are escaped, and the items of an array go on a line each.
 *
 * ```ts
 * import { md } from "medwaste";
 *
 * const site = "Smith & Sons [east]";
 * md`Flows to **${site}** at $\varepsilon = 0.5$ (@eq-cost).`;
 * ```
 */
export function md(template: TemplateStringsArray, ...inserts: Insert[]): Markdown {
  const raw = template.raw.map((part) => part.replaceAll("\\`", "`"));
  return new Markdown(String.raw({ raw }, ...inserts.map(insertSource)));
}

function insertSource(insert: Insert): string {
  if (Array.isArray(insert)) return insert.map(insertSource).join("\n");
  if (typeof insert === "number" && Number.isFinite(insert)) return String(insert);
  if (typeof insert === "string") return escapeMarkdown(insert);
  if (insert instanceof Markdown) return insert.source;
  throw new TypeError(`md expected text, a finite number or Markdown, but found ${insert}.`);
}

/** Text on one line, without the control characters that no output format can hold. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Noncharacter_Code_Point}\u2028\u2029]+/gu, " ");
}

/**
 * Escapes all that Pandoc or Quarto would read as markup. Quarto looks for the literal `{{<`
 * before it parses any Markdown, so escaped braces disarm its shortcodes too.
 */
export function escapeMarkdown(text: string): string {
  return oneLine(text)
    .replace(/ {2,}/g, " ")
    .replace(/[\\`*_{}[\]<>|$@#~^&"]|-(?=-)|(?<=-)-|(?<=\.)\./g, "\\$&")
    // These open a list or a heading, in Markdown or in Typst. Pandoc does not escape them at the
    // start of a Typst table's cell, so an invisible character has to stand before them.
    .replace(/^ ?(?=(=+|[-+/%]|\(?(\d+|[a-z]|[ivxlcdm]+)[.)])( |$))/i, `$&${WORD_JOINER}`)
    .replace(/^( ?):/, "$1\\:")
    .replaceAll("-?", `-${WORD_JOINER}?`) // Typst's soft hyphen, which Pandoc lets through.
    // Next to an insert, these would complete an image or a link.
    .replace(/!$/, "\\!")
    .replace(/^\((?=[^)]*[:/])/, "\\(");
}

/** The Markdown for a caption, a cell or a variable, none of which may span lines. */
export function inlineMarkdown(prose: Prose): string {
  return prose instanceof Markdown
    ? prose.source.replace(/\s*\n\s*/g, " ").trim()
    : escapeMarkdown(prose.trim());
}

/**
 * Text as a quoted Pandoc attribute. Quarto expands shortcodes in attributes after parsing, and
 * copies alt text into Typst strings, so what either would act on is replaced, not escaped.
 */
export function quotedAttribute(text: string): string {
  const safe = oneLine(text).trim()
    .replace(/\{(?=\{)/g, "{ ")
    .replaceAll('"', "”")
    .replaceAll("\\", "∖")
    .replaceAll("&", "&amp;");
  return `"${safe}"`;
}

/** Text for an HTML element or attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
