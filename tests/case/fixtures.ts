import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadCase } from "../../lib/case/mod.ts";
import { roadsOf } from "../../lib/model/roads.ts";

const root = mkdtempSync(join(tmpdir(), "medwaste-case-"));
addEventListener("unload", () => rmSync(root, { recursive: true }));

export const SOURCES = `id,name,lon,lat,density,waste_kg
007,General,106.55,29.56,9000,1200.5
H2,"North, East",106.43,29.6,5200,850
H3,Clinic,106.62,29.78,1400,0
`;

export const SITES = `id,kind,lon,lat,density,storage_kg,capacity_kg
F1,fixed,106.5,29.49,2600,2000,3000
M1,mobile,106.3,29.66,0,0,
`;

/** What SOURCES means, written out. */
export const CLEAN = [
  { id: "007", name: "General", lon: 106.55, lat: 29.56, densityPerKm2: 9000, wasteKg: 1200.5 },
  { id: "H2", name: "North, East", lon: 106.43, lat: 29.6, densityPerKm2: 5200, wasteKg: 850 },
  { id: "H3", name: "Clinic", lon: 106.62, lat: 29.78, densityPerKm2: 1400, wasteKg: 0 },
];

/** A folder with the small case, changed by `files`. A file that is null is left out. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(root, "case-"));
  const all = { "sources.csv": SOURCES, "sites.csv": SITES, ...files };
  for (const [name, content] of Object.entries(all)) {
    if (content !== null) writeFileSync(join(folder, name), content);
  }
  return folder;
}

export async function load(files = {}, file = "") {
  const warnings = [];
  const path = join(folderWith(files), file);
  const study = await loadCase(path, { onWarning: (text) => warnings.push(text) });
  return { ...study, warnings: warnings.join("\n") };
}

/** Asserts that the case is refused with a message that holds every one of `parts`. */
export async function refused(files, ...parts) {
  const error = await load(files).then(() => assert.fail("the case was accepted"), (e) => e);
  assert.equal(error.name, "InputError", error.stack);
  for (const part of parts) assert.ok(error.message.includes(part), `${part}\n${error.message}`);
  return error.message;
}

export async function medwaste(...args) {
  const main = fileURLToPath(new URL("../../lib/cli/main.ts", import.meta.url));
  const run = await new Deno.Command(Deno.execPath(), { args: ["run", "-A", main, ...args] })
    .output();
  const text = (bytes) => new TextDecoder().decode(bytes);
  return { code: run.code, stdout: text(run.stdout), stderr: text(run.stderr) };
}

/** The bytes of a file that `files/make.py` wrote. */
export const madeFile = (name) => readFileSync(new URL(`files/${name}`, import.meta.url));

/** Equal, but for numbers, which may differ by `relative`. */
export function assertAlike(found, expected, relative = 1e-9, path = "") {
  if (typeof expected === "number") {
    const near = Math.abs(found - expected) <= relative * Math.abs(expected);
    return assert.ok(near || found === expected, `${path}: ${found} for ${expected}`);
  }
  if (typeof expected !== "object" || !expected) return assert.equal(found, expected, path);
  assert.deepEqual(Object.keys(found).sort(), Object.keys(expected).sort(), path);
  for (const key in expected) assertAlike(found[key], expected[key], relative, `${path}.${key}`);
}

/** The km that the models use from each source and site to each site, or null for no road. */
export function kmTable(region) {
  const roads = roadsOf(region);
  return [...region.sources, ...region.sites]
    .map((from) => region.sites.map((to) => roads(from, to)?.km ?? null));
}
