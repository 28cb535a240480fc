/** What is wrong with a case, gathered so that a user hears of all of it at once. */
import { distance } from "fastest-levenshtein";
import { InputError } from "../core/errors.ts";

export interface Where {
  file: string;
  /** As a spreadsheet numbers it. In an array or DataFrame, the first row is 1. */
  row?: number;
  /** The row's id and name. */
  label?: string;
  column?: string;
  value?: string;
}

export interface Problem extends Where {
  message: string;
  remedy: string;
}

/** A wrong column in a long table would otherwise fill the screen, and then the memory. */
const MOST_OF_A_KIND = 50;
const MOST_IN_ALL = 1000;

/** Problems of one severity. Those that share a file, a column and a remedy are told together. */
class ProblemList {
  count = 0;
  #groups = new Map<string, { listed: Problem[]; more: number }>();
  #listed = 0;

  add(problem: Problem): void {
    this.count++;
    if (this.#listed >= MOST_IN_ALL) return;
    const key = [problem.file, problem.column, problem.remedy].join("\n");
    const group = this.#groups.get(key) ?? { listed: [], more: 0 };
    this.#groups.set(key, group);
    if (group.listed.length >= MOST_OF_A_KIND) group.more++;
    else {
      group.listed.push(problem);
      this.#listed++;
    }
  }

  list(): Problem[] {
    return [...this.#groups.values()].flatMap((group) => group.listed);
  }

  /** One paragraph a group: a line for each problem, then the remedy. */
  paragraphs(): string[] {
    let untold = this.count;
    const paragraphs = [...this.#groups.values()].map(({ listed, more }) => {
      untold -= listed.length + more;
      const rest = more ? [`… and ${more} more like these.`] : [];
      return [...listed.map(describe), ...rest, `  ${listed[0].remedy}`.trimEnd()]
        .filter(Boolean).join("\n");
    });
    return untold ? [...paragraphs, `… and ${untold} more.`] : paragraphs;
  }
}

export class Problems {
  readonly errors = new ProblemList();
  readonly warnings = new ProblemList();

  error(where: Where, message: string, remedy: string): void {
    this.errors.add({ ...where, message, remedy });
  }

  warn(where: Where, message: string, remedy: string): void {
    this.warnings.add({ ...where, message, remedy });
  }

  /** Passes on the warnings, then throws the errors as one. */
  settle(onWarning: WarningOptions["onWarning"] = printWarning): void {
    for (const warning of this.warnings.paragraphs()) onWarning(warning);
    if (this.errors.count === 0) return;
    const heading = this.errors.count > 1 ? [`${this.errors.count} problems in the input.`] : [];
    throw new InputError([...heading, ...this.errors.paragraphs()].join("\n\n"));
  }
}

export interface WarningOptions {
  /** Receives each warning. By default they go to standard error. */
  onWarning?: (message: string) => void;
}

function printWarning(message: string): void {
  console.error(`warning: ${message}`);
}

/** Thrown where a file cannot be read any further; the caller adds it to the other problems. */
export class Unreadable extends Error {
  constructor(message: string, readonly remedy: string, readonly row?: number) {
    super(message);
  }
}

/** Records an `Unreadable`, and throws anything else on. */
export function recordUnreadable(error: unknown, file: string, problems: Problems): undefined {
  if (!(error instanceof Unreadable)) throw error;
  problems.error({ file, row: error.row }, error.message, error.remedy);
}

function describe({ file, row, label, column, value, message }: Problem): string {
  const place = [
    file,
    row !== undefined && `row ${row}${label ? ` (${shorten(label)})` : ""}`,
    column !== undefined && `column ${quote(column)}`,
  ].filter(Boolean).join(", ");
  return `${place}: ${value === undefined ? "" : `${quote(value)} `}${message}`;
}

function shorten(text: string): string {
  const line = text.replace(/\p{Cc}+/gu, " ");
  return line.length > 80 ? `${line.slice(0, 79)}…` : line;
}

export function quote(text: string): string {
  return `"${shorten(text)}"`;
}

/** The candidate most like `word`, ignoring case, if it is no more than `within` edits away. */
export function nearest(
  word: string,
  candidates: Iterable<string>,
  within = Infinity,
): string | undefined {
  const wanted = word.slice(0, 100).toLowerCase();
  let best: string | undefined;
  let least = within + 1;
  for (const candidate of candidates) {
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}
