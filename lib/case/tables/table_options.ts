/** What `case.toml` says about reading one table. */
import type { TableName } from "../settings/setting_keys.ts";
import type { Keys } from "../settings/settings.ts";

export type DateOrder = "dmy" | "mdy" | "ymd";

export interface TableOptions {
  table: TableName;
  currency: string;
  file?: string;
  sheet?: string;
  encoding?: string;
  delimiter?: string;
  decimal?: "." | ",";
  dateOrder?: DateOrder;
  missing: string[];
  /** Headers that are not to be read. */
  ignore: string[];
  /** From our name for a column to the file's. */
  columns: Map<string, string>;
  /** From our name for a column to its unit, or to a factor. */
  units: Map<string, string | number>;
  /** From a header to the values whose rows are kept. */
  keep: Map<string, string[]>;
}

export function tableOptions(table: TableName, keys: Keys): TableOptions {
  const get = <T>(key: string) => (keys.get(`${table}.${key}`) ?? keys.get(`input.${key}`)) as T;
  const list = (value: unknown) => [value ?? []].flat().map(String);
  const section = <T>(name: string) =>
    [...keys].filter(([key]) => key.startsWith(`${table}.${name}.`))
      .map(([key, value]) => [key.slice(table.length + name.length + 2), value as T] as const);
  return {
    table,
    currency: String(keys.get("currency") ?? "yuan"),
    file: get("file"),
    sheet: get("sheet"),
    encoding: get("encoding"),
    delimiter: get("delimiter"),
    decimal: get("decimal"),
    dateOrder: get("date_order"),
    missing: [...list(keys.get("input.missing")), ...list(keys.get(`${table}.missing`))],
    ignore: list(get("ignore")),
    columns: new Map(section<string>("columns")),
    units: new Map(section<string | number>("units")),
    keep: new Map(section("keep").map(([header, values]) => [header, list(values)])),
  };
}
