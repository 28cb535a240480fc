/** Gathers a chapter's prose, figures and tables into one passage that the `.qmd` includes. */
import { Markdown, type Prose } from "../save/markdown.ts";
import type { Report } from "../save/open_report.ts";
import { GENERATED } from "../save/saved.ts";

/** A case decides how many figures and tables there are, so the `.qmd` cannot list them itself. */
export class Chapter {
  #parts: Prose[] = [];

  constructor(readonly report: Report) {}

  say(...paragraphs: Prose[]): void {
    this.#parts.push(...paragraphs);
  }

  include(name: string): void {
    this.say(new Markdown(`{{< include ${GENERATED}/${name}.md >}}`));
  }

  async figure(...figure: Parameters<Report["saveFigure"]>): Promise<void> {
    await this.report.saveFigure(...figure);
    this.include(figure[0]);
  }

  async table(...table: Parameters<Report["saveTable"]>): Promise<void> {
    await this.report.saveTable(...table);
    this.include(table[0]);
  }

  save(name: string): Promise<void> {
    return this.report.saveText(`chapter-${name}`, ...this.#parts);
  }
}

/** A reference such as `@fig-plan-2`, to a name that we made. */
export const cite = (kind: "fig" | "tbl", name: string): Markdown =>
  new Markdown(`@${kind}-${name}`);
