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
  /** From a header to the values whose rows are left out. */
  drop: Map<string, string[]>;
  /** From our name for a column to the header of the column that holds its units. */
  unitColumns: Map<string, string>;
  /** From our name for a column to its value in every row that has none. */
  values: Map<string, string | number>;
  crs?: string;
  /** What the cells of a wide table hold. */
  cells?: string;
  sumRows: boolean;
  trustsAmounts: boolean;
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
    drop: new Map(section("drop").map(([header, values]) => [header, list(values)])),
    unitColumns: new Map(section<string>("unit_columns")),
    values: new Map(section<string | number>("values")),
    crs: table === "sources" || table === "sites" ? list(get("crs"))[0] : undefined,
    cells: get("cells"),
    sumRows: !!get("sum_rows"),
    trustsAmounts: !!get("trust_amounts"),
  };
}
