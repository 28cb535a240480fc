/** Saving a notebook's figures, tables, numbers and passages where a report includes them. */
import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { InputError } from "../../core/errors.ts";
import type { Files } from "../../core/files.ts";
import { withEmbeddedFont } from "../render/fonts.ts";
import { svgToPdf } from "../render/typst.ts";
import { inlineMarkdown, Markdown, type Prose, quotedAttribute } from "./markdown.ts";
import type { Saved, Variables } from "./saved.ts";
import { show, showMedia } from "./show.ts";
import { proseNumber, tableColumns, type TableData, type TableOptions } from "./table.ts";
import { csvTable, htmlTable, markdownTable } from "./table_text.ts";

/** Values for `{{< var namespace.key >}}`: numbers, words or whole sentences, nested at will. */
export interface Numbers {
  [key: string]: number | Prose | Numbers;
}

export interface Report {
  /** Shows a figure, and saves `<name>.svg`, `<name>.pdf` and `<name>.md` (`@fig-<name>`). */
  saveFigure(name: string, figure: { svg: string; alt: string }, caption: Prose): Promise<void>;
  /** Shows a table, and saves `<name>.md` (`@tbl-<name>`) and an unrounded `<name>.csv`. */
  saveTable(name: string, data: TableData, options: TableOptions): Promise<void>;
  /** Adds to this namespace's part of `_variables.yml`. */
  saveNumbers(numbers: Numbers): Promise<void>;
  /** Shows paragraphs, lists or headings, and saves them as `<name>.md`. */
  saveText(name: string, ...paragraphs: Prose[]): Promise<void>;
}

function checkName(name: string, what: string): void {
  // Lower case only: two names that differ in case are one file on Windows and macOS.
  if (typeof name === "string" && /^[a-z0-9]+([-_][a-z0-9]+)*$/.test(name)) return;
  throw new InputError(
    `${JSON.stringify(name)} cannot name ${what}. Use lower-case letters, digits, - and _.`,
  );
}

function captionOf(caption: Prose, what: string): string {
  const source = typeof caption === "string" || caption instanceof Markdown
    ? inlineMarkdown(caption)
    : "";
  if (!source) throw new InputError(`${what} needs a caption.`);
  return source;
}

function mergeNumbers(old: Variables, numbers: Numbers, path: string): Variables {
  const merged = { ...old };
  for (const [key, value] of Object.entries(numbers)) {
    const name = `${path}.${key}`;
    // Pandoc drops metadata whose name ends in an underscore.
    if (!/^[\w-]*[a-z0-9]$/i.test(key)) {
      throw new InputError(`"${name}" cannot name a variable. Use letters, digits, - and _.`);
    }
    if (typeof value === "string" || value instanceof Markdown) merged[key] = inlineMarkdown(value);
    else if (typeof value === "number" && Number.isFinite(value)) merged[key] = proseNumber(value);
    else if (value && typeof value === "object" && value.constructor === Object) {
      const inner = merged[key];
      merged[key] = mergeNumbers(typeof inner === "object" ? inner : {}, value, name);
    } else {
      throw new InputError(
        `Variable ${name}: expected a finite number or text, but found ${Deno.inspect(value)}.`,
      );
    }
  }
  return merged;
}

/**
 * Opens a Quarto project's folder for one notebook, and forgets what `namespace` saved there before.
 *
 * ```ts
 * import { caseMap, loadCase, openReport } from "medwaste";
 *
 * const figure = caseMap(await loadCase("../data/chongqing"));
 * const { saveFigure, saveNumbers } = await openReport("../reports", "data");
 * await saveFigure("waste-map", figure, "Daily waste by district.");
 * await saveNumbers({ west: { waste: 190495 } }); // {{< var data.west.waste >}}
 * ```
 */
export async function openReport(folder: string, namespace: string): Promise<Report> {
  checkName(namespace, "a namespace");
  const store = await import("./saved.ts");
  const { installStyle } = await import("../render/style.ts");
  const { listBuiltReports } = await import("../render/built_reports.ts");
  const project = resolve(folder);
  mkdirSync(project, { recursive: true });
  // A build starts from nothing, so there a clash is a mistake. Elsewhere it is a cell run again.
  const building = process.env.MEDWASTE_BUILD === "1";
  const origin = store.originOf(project, process.cwd());
  let saved: Saved = { namespace, origin, files: [], variables: {} };

  function update(change: () => void): void {
    store.whileLocked(project, () => {
      change();
      // A build does this itself, once.
      if (process.env.MEDWASTE_BUILD === undefined) listBuiltReports(project);
    });
  }

  update(() => {
    const old = store.readSaved(project).find((each) => each.namespace === namespace);
    if (old && building) {
      throw new InputError(`Another notebook, in ${old.origin}, has the namespace "${namespace}".`);
    }
    if (old) store.removeSaved(project, old);
    store.writeSaved(project, saved);
    installStyle(project);
  });

  function save(name: string, byExtension: Files): void {
    const files = Object.fromEntries(
      Object.entries(byExtension).map(([extension, content]) => [`${name}.${extension}`, content]),
    );
    const names = Object.keys(files);
    const sameName = (file: string) => file.startsWith(`${name}.`);
    update(() => {
      const owner = store.readSaved(project).find((each) => each.files.some(sameName));
      if (owner) {
        if (building || owner.files.filter(sameName).join() !== names.join()) {
          throw new InputError(
            `"${name}" is already saved by the namespace "${owner.namespace}". ` +
              "Figures, tables and passages all need different names.",
          );
        }
        store.writeSaved(project, { ...owner, files: owner.files.filter((f) => !sameName(f)) });
      }
      saved = { ...saved, files: [...saved.files.filter((f) => !sameName(f)), ...names] };
      store.writeSaved(project, saved, files);
    });
  }

  return {
    async saveFigure(name, figure, caption) {
      checkName(name, "a figure");
      const what = `Figure "${name}"`;
      if (!figure?.svg || !figure.alt?.trim()) {
        throw new InputError(`${what}: expected { svg, alt }, with neither of them empty.`);
      }
      const md = `![${captionOf(caption, what)}](${store.GENERATED}/${name}.svg)` +
        `{#fig-${name} fig-alt=${quotedAttribute(figure.alt)}}\n`;
      const svg = await withEmbeddedFont(figure.svg);
      save(name, { md, svg, pdf: await svgToPdf(figure.svg, what) });
      await showMedia({ "image/svg+xml": svg, "text/plain": figure.alt });
    },

    async saveTable(name, data, options) {
      checkName(name, "a table");
      const what = `Table "${name}"`;
      const caption = captionOf(options?.caption, what);
      const columns = tableColumns(data, options, what);
      const md = `${markdownTable(columns)}\n\n: ${caption} {#tbl-${name}}\n`;
      save(name, { md, csv: csvTable(columns) });
      await showMedia({ "text/html": htmlTable(columns, options.caption), "text/plain": md });
    },

    // Not async: a bad value then stops the cell even if the call is not awaited.
    saveNumbers(numbers) {
      saved = { ...saved, variables: mergeNumbers(saved.variables, numbers, namespace) };
      update(() => store.writeSaved(project, saved));
      return Promise.resolve();
    },

    async saveText(name, ...paragraphs) {
      checkName(name, "a passage");
      const source = paragraphs
        .map((each) => each instanceof Markdown ? each.source.trim() : inlineMarkdown(each))
        .join("\n\n");
      save(name, { md: `${source}\n` });
      await show(new Markdown(source));
    },
  };
}
