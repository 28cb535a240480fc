/** Settings as users store them: in `case.toml`, or in a workbook's `settings` sheet. */
import { parse, TomlError } from "smol-toml";
import { numeralOf } from "../cells/numbers.ts";
import { type Cell, type Grid, textOf } from "../formats/grid.ts";
import { type Problems, Unreadable } from "../problems.ts";
import { checkKeys, type Keys, ruleOf, type SettingValues } from "./settings.ts";

export function parseToml(text: string): SettingValues {
  try {
    // Text pasted from a web page brings no-break spaces.
    return parse(text.replace(/\r\n?/g, "\n").replace(/\u00a0(?=\s*=)|(?<==\s*)\u00a0/g, " "));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
    const line = text.split(/\r\n?|\n/)[error.line - 1]?.trim().slice(0, 100);
    throw new Unreadable(
      `line ${error.line} is not valid TOML (${cause}): ${line}`,
      'Write key = value, with text in straight "quotes", a point in numbers and / in paths.',
    );
  }
}

/** A sheet holds text where TOML has types, so each reading is tried against the key's rule. */
function valueOf(key: string, cell: Cell): unknown {
  const text = textOf(cell);
  const numeral = numeralOf(text, "count");
  const [point, comma] = numeral && !numeral.unit ? [numeral["."], numeral[","]] : [];
  const number = point !== undefined && comma !== undefined && text.includes(",")
    ? undefined
    : point ?? comma;
  const readings: unknown[] = [typeof cell === "number" ? cell : number, text];
  if (/^(true|false)$/i.test(text)) readings.push(text.toLowerCase() === "true");
  try {
    if (/^["[]/.test(text)) readings.unshift(parse(`value = ${text}`).value);
  } catch {
    // Then it is plain text that starts with a bracket or a quotation mark.
  }
  return readings.find((value) => value !== undefined && ruleOf(key)?.accepts(value)) ?? text;
}

/** Dotted keys in the first column and values in the second. Further columns are for notes. */
export function sheetKeys(grid: Grid, problems: Problems): Keys {
  const keys: Keys = new Map();
  grid.rows.forEach(([name, cell = ""], at) => {
    const key = textOf(name);
    const where = { file: grid.file, row: at + 1, value: key };
    if (!key || textOf(cell) === "" || /^(#|(key|setting)s?$)/i.test(key)) return;
    if (typeof cell === "object") return problems.error(where, cell.fault, cell.remedy);
    const file = `${grid.file}, row ${at + 1}`;
    const value = checkKeys({ [key]: valueOf(key, cell) }, file, problems).get(key);
    if (value === undefined) return;
    if (!keys.has(key)) keys.set(key, value);
    else if (key.endsWith("assumptions")) keys.set(key, [keys.get(key), value].flat());
    else problems.error(where, "is set twice.", "Keep one row for each setting.");
  });
  return keys;
}
