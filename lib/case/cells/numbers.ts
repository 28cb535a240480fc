/** Numbers as people type them. The decimal mark is taken from evidence, never from habit. */
import type { Quantity } from "./units.ts";

export type Mark = "." | ",";

/** A cell's value under each decimal mark that can read it, and the unit written beside it. */
export interface Numeral {
  ".": number | undefined;
  ",": number | undefined;
  unit: string;
}

/** These never reach a thousand, so their only mark is the decimal one. */
export const SMALL: Quantity[] = ["longitude", "latitude", "share"];

/** Thousands in threes, or in twos before the last three as in India. */
function grammar(point: string, comma: string): RegExp {
  const whole =
    `\\d+|[1-9]\\d{0,2}([${comma} '’])\\d{3}(?:\\1\\d{3})*|[1-9]\\d?(?:${comma}\\d\\d)+${comma}\\d{3}`;
  return new RegExp(`^(?:(?:${whole})(?:[${point}]\\d*)?|[${point}]\\d+)(?:e[+-]?\\d+)?$`, "i");
}

const GRAMMARS = { ".": grammar(".", ","), ",": grammar(",", "\\.") };

function valueUnder(mark: Mark, digits: string): number | undefined {
  if (!GRAMMARS[mark].test(digits)) return undefined;
  return Number(digits.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "").replace(",", "."));
}

/** 106°33′05″E. Whichever mark the seconds have is a decimal one. */
function sexagesimal(text: string): Numeral | undefined {
  const parts = text.replaceAll(",", ".").match(
    /^(-?)(\d+) ?° ?([0-5]?\d(?:\.\d+)?) ?['′’] ?(?:([0-5]?\d(?:\.\d+)?) ?(?:["”]|''|′′))? ?([NSEW]?)$/i,
  );
  if (!parts) return undefined;
  const [, sign, degrees, minutes, seconds = "0", unit] = parts;
  const value = (sign ? -1 : 1) * (Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600);
  return { ".": value, ",": value, unit };
}

export function numeralOf(text: string, quantity: Quantity): Numeral | undefined {
  if (text.length > 60) return undefined;
  const normal = text.normalize("NFKC").replace(/[−–‐]/g, "-").replace(/^'/, "");
  const angle = quantity === "longitude" || quantity === "latitude";
  const inMinutes = angle && sexagesimal(normal);
  if (inMinutes) return inMinutes;
  const parts = normal.match(
    /^([+-]?) ?([^\d\s.,+(-]*) ?([+-]?)([.,]?\d(?:[\d.,]|[ '’](?=\d))*(?:e[+-]?\d+)?) ?(\D.*)?$/i,
  );
  if (!parts || (parts[1] && parts[3])) return undefined;
  const [, before, prefix, after, digits, suffix = ""] = parts;
  // Only a currency or a hemisphere may come first: "x5" and "n5" are not numbers.
  if (prefix && !angle && quantity !== "dailyCost" && quantity !== "costPerKg") return undefined;
  const sign = before + after === "-" ? -1 : 1;
  const under = (mark: Mark) => {
    if (SMALL.includes(quantity) && digits.includes(mark === "." ? "," : ".")) return;
    const value = valueUnder(mark, digits);
    return value === undefined ? undefined : sign * value;
  };
  const numeral = { ".": under("."), ",": under(","), unit: prefix + suffix };
  return numeral["."] === undefined && numeral[","] === undefined ? undefined : numeral;
}

/** The mark that a numeral proves, if only one can read it. */
export function provenMark(numeral: Numeral): Mark | undefined {
  return numeral[","] === undefined ? "." : numeral["."] === undefined ? "," : undefined;
}
