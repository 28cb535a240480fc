/** The small invented case that `init` writes. */
import { MODEL_KEYS } from "../../case/settings/setting_keys.ts";
import { xlsxBytes } from "../../publish/export/workbook.ts";

type Rows = (string | number)[][];

const ASSUMPTION = "This case is synthetic: its hospitals, sites and amounts are invented.";

/** The outbreak needs more than the two fixed plants can treat, so mobile units are used. */
const TABLES: Record<string, Rows> = {
  sources: [
    ["id", "name", "lon", "lat", "density", "waste_kg"],
    ["H1", "Central Hospital", 106.55, 29.56, 9000, 1200],
    ["H2", "University Hospital", 106.43, 29.6, 5200, 850],
    ["H3", "North Hospital", 106.62, 29.78, 1400, 420],
    ["H4", "East Hospital", 106.86, 29.62, 650, 300],
    ["H5", "South Hospital", 106.58, 29.36, 900, 380],
    ["H6", "West Clinic", 106.2, 29.48, 400, 120],
  ],
  sites: [
    ["id", "name", "kind", "lon", "lat", "density", "storage_kg", "capacity_kg", "units"],
    ["F1", "City plant", "fixed", 106.5, 29.49, 2600, 2000, 3000, ""],
    ["F2", "Hill plant", "fixed", 106.88, 29.82, 120, 2000, 2500, ""],
    ["M1", "West yard", "mobile", 106.3, 29.66, 450, 800, "", 1],
    ["M2", "South yard", "mobile", 106.74, 29.42, 200, 800, "", 1],
    ["S1", "North depot", "storage", 106.66, 29.68, 1100, 1500, "", ""],
  ],
  scenarios: [
    ["scenario", "source", "cases"],
    ["outbreak", "H1", 600],
    ["outbreak", "H2", 350],
    ["outbreak", "H5", 150],
  ],
};

/** The settings that most users change first. */
const NOTES: Record<string, string> = {
  "currency": "Only a label: give every cost in it.",
  "rules": '"strict" treats all waste; "paper" lets some stay in storage.',
  "waste.patient_kg": "Added for each case, a day.",
  "transport.cost_per_kg_km": "",
  "transport.circuity": "Road km for each km in a straight line.",
  "storage.daily_cost": "",
  "storage.cost_per_kg": "",
  "fixed.daily_cost": "",
  "fixed.cost_per_kg": "",
  "mobile.daily_cost": "",
  "mobile.cost_per_kg": "",
  "mobile.unit_capacity_kg": "What one unit treats in a day.",
  "mobile.max_units": "At one site.",
  "mobile.unit_price": "",
  "mobile.move_cost_per_km": "",
};

function settings(name: string): [key: string, value: unknown, note: string][] {
  return [
    ["name", name, ""],
    ["assumptions", [ASSUMPTION], "Shown with every result. Remove it once the data are yours."],
    ...Object.entries(NOTES).map(([key, note]): [string, unknown, string] => [
      key,
      MODEL_KEYS[key].fallback,
      note,
    ]),
  ];
}

export function exampleFiles(name: string): Record<string, string> {
  const lines = ["# Every key is optional. The costs are those of Luo & Liao (2022)."];
  let section = "";
  for (const [key, value, note] of settings(name)) {
    const [leaf, parent = ""] = key.split(".").reverse();
    if (parent !== section) lines.push("", `[${section = parent}]`);
    lines.push(...note ? [`# ${note}`] : [], `${leaf} = ${JSON.stringify(value)}`);
  }
  const tables = Object.entries(TABLES)
    .map(([table, rows]) => [`${table}.csv`, rows.map((row) => `${row.join(",")}\n`).join("")]);
  return { "case.toml": `${lines.join("\n")}\n`, ...Object.fromEntries(tables) };
}

export function exampleWorkbook(name: string): Promise<Uint8Array> {
  const keys = settings(name).map(([key, value, note]) => [key, [value].flat()[0], note]);
  const sheets = Object.entries({ ...TABLES, settings: [["key", "value", "note"], ...keys] })
    .map((
      [title, rows],
    ) => [title, rows.map((row) => row.map((cell) => cell === "" ? null : cell))]);
  return xlsxBytes(Object.fromEntries(sheets));
}
