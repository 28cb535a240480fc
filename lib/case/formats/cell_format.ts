/** What a spreadsheet's number format says of the number in it. */

/** The unit that a cell shows. The number shown is the one stored, times `shownTimes`. */
export interface ShownUnit {
  text: string;
  shownTimes: number;
}

export interface CellFormat {
  isDate: boolean;
  /** An id typed as 7 and formatted as 0000 is what the user sees as 0007. */
  digits?: number;
  unit?: ShownUnit;
}

const PIECE =
  /"([^"]*)"|[\\!](.)|[_*].|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|general|g\/通用格式|e[+-]|[^]/giu;

export function cellFormat(format: string): CellFormat {
  let [code, text] = ["", ""];
  for (const [piece, quoted, escaped, currency] of format.matchAll(PIECE)) {
    // Further sections are for negative numbers, zero and text.
    if (piece === ";") break;
    const literal = quoted ?? escaped ?? currency ??
      (/^[^\0-\x7f]$|^\$$/u.test(piece) ? piece : undefined);
    if (literal === undefined) code += piece.length === 1 ? piece : /^g/i.test(piece) ? "0" : "";
    else {
      text += literal;
      if (/[.\d]/.test(literal) && !/\p{L}/u.test(literal)) code += "'";
    }
  }
  // Some programs leave a unit unquoted, but no date has a digit's placeholder outside its seconds.
  const isDate = /[ymdhs]/i.test(code) && !/[0#?]/.test(code.replace(/s\.0+/i, "s"));
  if (!isDate) text += code.replace(/^[^a-z%]*/i, "").replace(/[0#?]/g, "");
  text = text.replace(/^[\s()+-]+|[\s()+-]+$/g, "");
  const thousands = code.match(/[0#](,+)[^0#]*$/)?.[1].length ?? 0;
  const shownTimes = (code.includes("%") ? 100 : 1) / 1000 ** thousands;
  // A point or digits added as text change the look of a number in ways that we do not follow.
  const hasUnit = !isDate && /[\p{L}\p{Sc}%]/u.test(text) && !code.includes("'");
  return {
    isDate,
    digits: /^0{2,}$/.test(format) ? format.length : undefined,
    unit: hasUnit ? { text, shownTimes } : undefined,
  };
}
