/** Writes a model as CPLEX LP or free MPS text, for other solvers. */
import { InputError } from "../core/errors.ts";
import { amount } from "../core/format.ts";
import type { Linear } from "./linear.ts";
import type { Milp } from "./milp.ts";
import { type Problem, transpose } from "./problem.ts";

/** Variables and coefficients together. The text of more would be too long for one string. */
const MOST_NUMBERS = 10_000_000;

/**
 * Names keep their letters and digits: `collect[D1,F 2]` becomes `collect(D1,F_2)`, and a character
 * outside ASCII becomes `u` and its code point. Names that would then collide get `~2`, `~3` and so
 * on. The file opens with `comments`, and then with the original of each name that lost anything.
 */
export function exportMilp(
  milp: Milp,
  objective: Linear,
  format: "lp" | "mps",
  comments: string[] = [],
): string {
  if (format !== "lp" && format !== "mps") {
    throw new InputError(`format: expected "lp" or "mps", but found ${format}`);
  }
  const problem = milp.compile([objective], "shared");
  const numbers = problem.lower.length + problem.rows.values.length;
  if (numbers > MOST_NUMBERS) {
    throw new InputError(
      `The model is too large to export: it has ${amount(numbers)} variables and coefficients, ` +
        `and the limit is ${amount(MOST_NUMBERS)}.`,
    );
  }
  const originals = ["objective", "constant", ...milp.rowNames, ...milp.columnNames];
  const safe = safeNames(originals);
  const key = safe.flatMap((name, i) =>
    name === withParentheses(originals[i]) ? [] : [`${name} is ${originals[i]}`]
  );
  const [title, one, ...columns] = safe;
  const rows = columns.splice(0, milp.rowCount);
  const [mark, write] = format === "lp" ? ["\\", lpLines] as const : ["*", mpsLines] as const;
  return comments.concat(key).flatMap(shortLines).map((line) => `${mark} ${line}`)
    .concat(write(problem, { title, one, rows, columns })).join("\n") + "\n";
}

/** Readers have small buffers, and take the rest of a long comment for part of the model. */
function shortLines(text: string): string[] {
  const wide = /\P{ASCII}/u.test(text);
  const pieces = wide ? /\S.{0,58}(?=\s|$)|\S{59}/gu : /\S.{0,98}(?=\s|$)|\S{99}/gu;
  return text.replace(/[\p{Cc}\s]+/gu, " ").match(pieces) ?? [];
}

const withParentheses = (name: string): string => name.replaceAll("[", "(").replaceAll("]", ")");

interface Names {
  title: string;
  /** A variable fixed at 1 carries the objective's constant, on whose sign readers disagree. */
  one: string;
  rows: string[];
  columns: string[];
}

/** Words that some reader of LP or of MPS takes for its own, wherever they stand. */
const KEYWORDS = String.raw`
  (min|max)(imi[sz]e|imum)? s\.?t\.? subject to such that bounds? gen(erals?)? int(egers?)?
  bin(ary|aries)? semis? sos[12]? s[12] end free lazy user cuts constraints inf.* nan.* e(\d.*)?
  name rows columns rhs ranges? endata marker int(org|end) obj(sen[sc]e?|name) sets basis quadobj
  qc?matrix [qc]section indicators (delayedrows|modelcuts|usercuts|lazycons|gencons) pwl(obj|nam|con)
`;
const KEYWORD = new RegExp(`^(${KEYWORDS.trim().split(/\s+/).join("|")})$`, "i");

function safeNames(names: string[]): string[] {
  const seen = new Map<string, number>();
  return names.map((name) => {
    const plain = withParentheses(name)
      .replace(/[^ -~]/gu, (character) => `u${character.codePointAt(0)!.toString(16)}`)
      .replace(/[^\w(),.]/g, "_").slice(0, 90);
    const safe = /^[a-z_]/i.test(plain) && !KEYWORD.test(plain) ? plain : `_${plain}`;
    const count = (seen.get(safe) ?? 0) + 1;
    seen.set(safe, count);
    return count === 1 ? safe : `${safe}~${count}`;
  });
}

/** A row's sense, as an index into (=, ≤, ≥), and its right-hand side. */
function senseOf({ rowLower, rowUpper }: Problem, i: number): [number, number] {
  if (rowLower[i] === rowUpper[i]) return [0, rowUpper[i]];
  return rowUpper[i] < Infinity ? [1, rowUpper[i]] : [2, rowLower[i]];
}

function lpLines(problem: Problem, { title, one, rows, columns }: Names): string[] {
  const [{ coefficients, constant }] = problem.objectives;
  const { starts, indices, values } = problem.rows;
  const term = (value: number, name: string): string =>
    `  ${value < 0 ? "-" : "+"} ${Math.abs(value)} ${name}`;
  const lines = ["Minimize", ` ${title}:`, term(constant, one)];
  columns.forEach((name, j) => lines.push(term(coefficients[j], name)));
  lines.push("Subject To");
  rows.forEach((name, i) => {
    lines.push(` ${name}:`);
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      lines.push(term(values[k], columns[indices[k]]));
    }
    if (starts[i] === starts[i + 1]) lines.push(term(0, one));
    const [sense, side] = senseOf(problem, i);
    lines.push(`  ${["=", "<=", ">="][sense]} ${side}`);
  });
  // GLPK refuses a model without a row.
  if (rows.length === 0) lines.push(` ${one}:`, term(1, one), "  = 1");
  lines.push("Bounds", ` ${one} = 1`);
  columns.forEach((name, j) => {
    const [lower, upper] = [problem.lower[j], problem.upper[j]];
    if (lower === 0 && upper === Infinity) return;
    lines.push(
      ` ${lower > -Infinity ? lower : "-inf"} <= ${name} <= ${upper < Infinity ? upper : "+inf"}`,
    );
  });
  const integers = columns.filter((_, j) => problem.integer[j]).map((name) => ` ${name}`);
  return lines.concat(integers.length ? ["Generals"] : [], integers, "End");
}

function mpsLines(problem: Problem, { title, one, rows, columns }: Names): string[] {
  const [{ coefficients, constant }] = problem.objectives;
  const { starts, indices, values } = transpose(problem.rows, columns.length);
  const lines = ["NAME model FREE", "ROWS", ` N ${title}`];
  rows.forEach((name, i) => lines.push(` ${"ELG"[senseOf(problem, i)[0]]} ${name}`));
  lines.push("COLUMNS", ` ${one} ${title} ${constant}`);
  columns.forEach((name, j) => {
    if (problem.integer[j]) lines.push(" MARKER 'MARKER' 'INTORG'");
    lines.push(` ${name} ${title} ${coefficients[j]}`);
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      lines.push(` ${name} ${rows[indices[k]]} ${values[k]}`);
    }
    if (problem.integer[j]) lines.push(" MARKER 'MARKER' 'INTEND'");
  });
  lines.push("RHS");
  rows.forEach((name, i) => lines.push(` RHS ${name} ${senseOf(problem, i)[1]}`));
  lines.push("BOUNDS", ` FX BOUND ${one} 1`);
  columns.forEach((name, j) => {
    const [lower, upper] = [problem.lower[j], problem.upper[j]];
    if (lower === -Infinity && upper === Infinity) return lines.push(` FR BOUND ${name}`);
    if (lower !== 0) {
      lines.push(lower > -Infinity ? ` LO BOUND ${name} ${lower}` : ` MI BOUND ${name}`);
    }
    if (upper < Infinity) lines.push(` UP BOUND ${name} ${upper}`);
    // Some readers take an integer without an upper bound for a binary.
    else if (problem.integer[j]) lines.push(` PL BOUND ${name}`);
  });
  return lines.concat("ENDATA");
}
