/** The formats that a report is written in. */
import { InvalidArgumentError, Option } from "commander";

export const REPORT_FORMATS = ["html", "pdf", "docx"] as const;
export type ReportFormat = typeof REPORT_FORMATS[number];

/** Quarto's name for each. */
export const WRITERS = { html: "html", pdf: "typst", docx: "docx" } as const;
export type Writer = typeof WRITERS[ReportFormat];

export interface Rendered {
  engine: string;
  files: Partial<Record<ReportFormat, string | Uint8Array>>;
}

/** The `--format` of both commands that build a report. */
export function formatOption(): Option {
  const known: readonly string[] = REPORT_FORMATS;
  return new Option(
    "--format <formats>",
    "html, pdf or docx, with commas between (default: html,pdf)",
  )
    .argParser((text, earlier: string[] = []) => {
      const formats = text.split(",").map((format) => format.trim().toLowerCase());
      if (formats.every((format) => known.includes(format))) return [...earlier, ...formats];
      throw new InvalidArgumentError("Expected html, pdf or docx, with commas between several.");
    });
}
