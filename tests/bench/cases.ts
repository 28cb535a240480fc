/** The synthetic cases that are made from those of the checkout, each in a new folder of `scratch`. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { csvRows, pathTo } from "../support.ts";

export const folderOf = (name) => pathTo(`tests/cases/${name}`);

/** A copy of a case, in which `edit` rewrites the text of each file. */
function edited(scratch, from, edit = (text, _file) => text) {
  const folder = Deno.makeTempDirSync({ dir: scratch });
  for (const file of readdirSync(from)) {
    Deno.writeTextFileSync(join(folder, file), edit(Deno.readTextFileSync(join(from, file)), file));
  }
  return folder;
}

/** The first three tenths of region-410's sources, and of each kind of its sites. */
export function threefold(scratch) {
  const most = { D: 123, F: 27, M: 42, S: 24 };
  return edited(scratch, folderOf("region-410"), (text) =>
    text.split("\n").filter((line) => {
      const [, kind, number] = line.match(/(?:^|,)([DFMS])(\d+),/) ?? [];
      return !kind || number <= most[kind];
    }).join("\n"));
}

/** Three copies of region-410, which is ten degrees wide, side by side. */
export function thirtyfold(scratch) {
  return edited(scratch, folderOf("region-410"), (text, file) => {
    if (!file.endsWith(".csv")) return text;
    const [header, ...rows] = text.trim().split(/\r?\n/).map((line) => line.split(","));
    const copies = [0, 1, 2].flatMap((copy) =>
      rows.map((row) =>
        row.map((cell, k) => {
          if (header[k] === "lon") return (Number(cell) + 10 * copy).toFixed(4);
          return ["id", "name", "source"].includes(header[k]) ? `${cell}-${copy}` : cell;
        })
      )
    );
    return [header, ...copies].join("\n");
  });
}

/** A case with the prices and rules of region-123-costly. */
export function costly(scratch, from) {
  const settings = Deno.readTextFileSync(join(folderOf("region-123-costly"), "case.toml"));
  return edited(scratch, from, (text, file) => file === "case.toml" ? settings : text);
}

/** Chongqing, with 200 times the paper's daily costs. */
export function costlyChongqing(scratch) {
  const costs = Object.entries({ storage: 4000, fixed: 14000, mobile: 10000 })
    .map(([kind, cost]) => `\n[${kind}]\ndaily_cost = ${cost}\n`).join("");
  const edit = (text, file) => file === "case.toml" ? text + costs : text;
  return edited(scratch, pathTo("data/chongqing"), edit);
}

/** region-410 for 14 days: four with no cases, five of `west`, and five of `northeast`. */
export function fortnight(scratch) {
  const folder = edited(scratch, folderOf("region-410"));
  const firstDay = { west: 5, northeast: 10 };
  const rows = csvRows(join(folder, "scenarios.csv")).flatMap(([scenario, source, cases]) =>
    [0, 1, 2, 3, 4].map((day) => [firstDay[scenario] + day, source, cases])
  );
  const lines = ["day,source,cases", [1, rows[0][1], 0], ...rows];
  Deno.writeTextFileSync(join(folder, "timeline.csv"), lines.join("\n"));
  return folder;
}
