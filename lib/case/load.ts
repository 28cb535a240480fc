import { parse } from "csv-parse/sync";
import { existsSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { parse as parseToml } from "smol-toml";
import { Problems, type WarningOptions } from "./problems.ts";
import { applyKeys, checkKeys, type SettingValues } from "./settings.ts";
import type { Case, Scenario, Site, Source, TimelineDay } from "./types.ts";

type Row = Record<string, unknown>;
const TEXT = ["id", "name", "kind", "status", "scenario", "source", "from", "to"];

function typed(rows: Row[] = []): Row[] {
  return rows.map((row) =>
    Object.fromEntries(
      Object.entries(row).filter(([, v]) => v !== "" && v != null).map(([k, v]) => [
        k === "density" ? "densityPerKm2" : k.replace(/_(.)/g, (_, c) => c.toUpperCase()),
        TEXT.includes(k) ? String(v) : Number(v),
      ]).filter(([, v]) => !Number.isNaN(v)),
    )
  );
}

export function buildCase(
  input:
    & { settings?: SettingValues; boundaries?: Case["boundaries"] }
    & {
      [table in "sources" | "sites" | "scenarios" | "distances" | "timeline"]?: Row[];
    },
  options: WarningOptions = {},
): Case {
  const problems = new Problems();
  const keys = checkKeys(input.settings ?? {}, "case.toml", problems);
  problems.settle(options.onWarning);
  const place = (row: Row) => ({
    name: row.id,
    densityPerKm2: keys.get("default_density"),
    ...row,
  });
  const scenarios: Scenario[] = [{ name: "baseline", outbreaks: [] }];
  for (const { scenario, probability, ...outbreak } of typed(input.scenarios)) {
    let found = scenarios.find((s) => s.name === scenario);
    if (!found) scenarios.push(found = { name: scenario as string, outbreaks: [] });
    if (probability !== undefined) found.probability = probability as number;
    found.outbreaks.push(outbreak as never);
  }
  const rows = typed(input.timeline);
  const days = rows.map((row) => row.day as number);
  const timeline: TimelineDay[] = [];
  for (let day = Math.min(...days); day <= Math.max(...days); day++) {
    const outbreaks = rows.filter((r) => r.day === day).map(({ day: _, ...rest }) => rest as never);
    timeline.push({ day, outbreaks });
  }
  return {
    ...applyKeys({}, keys),
    sources: typed(input.sources).map(place) as Source[],
    sites: typed(input.sites).map((r) => ({
      units: 0,
      status: "candidate",
      ...place(r),
    })) as Site[],
    scenarios,
    distances: typed(input.distances) as never,
    timeline,
    ...(input.boundaries && { boundaries: input.boundaries }),
  };
}

export async function loadCase(path: string, options: WarningOptions = {}): Promise<Case> {
  const text = (name: string) =>
    existsSync(join(path, name)) ? readFileSync(join(path, name), "utf8") : "";
  const table = (name: string) => parse(text(`${name}.csv`), { columns: true, bom: true }) as Row[];
  return await buildCase({
    settings: { name: basename(resolve(path)), ...parseToml(text("case.toml")) },
    sources: table("sources"),
    sites: table("sites"),
    scenarios: table("scenarios"),
    distances: table("distances"),
    timeline: table("timeline"),
    boundaries: JSON.parse(text("boundaries.geojson") || "null"),
  }, options);
}
