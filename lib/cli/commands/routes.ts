/** `routes`: a plan as truck trips. */
import { type Command, Option } from "commander";
import { basename, dirname } from "node:path";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { amount, counted, precise, significant, withUnit } from "../../core/format.ts";
import { total } from "../../core/sums.ts";
import { measureUnit } from "../../model/measure_labels.ts";
import { solvePlan } from "../../model/network/solve.ts";
import { planRoutes } from "../../model/routes/routes.ts";
import { CIRCLE_NOTE, type Driving, type Routes, SEARCH_NOTE } from "../../model/routes/types.ts";
import { expectRoom } from "../../publish/export/destination.ts";
import { outFile } from "../../publish/export/out_file.ts";
import { ROUTE_FORMATS, writeRoutes } from "../../publish/export/write_routes.ts";
import { numberOption, repeatedOption, wholeOption } from "../options.ts";
import { print, textTable } from "../output.ts";
import { type PlanFlags, preparePlan, withPlan } from "../plan_flags.ts";
import { planHeading } from "../plan_text.ts";

interface Flags extends PlanFlags {
  seed: number;
  steps?: number;
  searchSeconds?: number;
  out?: string[];
  force?: boolean;
}

const MAP_FORMATS = ["png", "svg", "pdf"];

function routesText(region: Case, routes: Routes): string[] {
  const { trips, trucks, comparison: { rounds, direct }, cost_per_kg_km: rate } = routes;
  const row = (label: string, count: number, { km, hours, cost, risk, emissions }: Driving) => [
    label,
    amount(count),
    ...[km, hours].map((value) => amount(value, 1)),
    ...[cost, risk, emissions].map((value) => precise(value)),
  ];
  const isCircle = region.transport.exposure === "circle";
  const measures = Object.entries({ cost: "Cost", risk: "Risk", emissions: "Emissions" })
    .map(([name, label]) => withUnit(label, measureUnit(name, region.currency)));
  return [
    planHeading(region, routes.plan),
    textTable(
      ["Trip", "Site", "Leg", "Truck", "kg", "km", "Hours"],
      trips.map(({ site, leg, truck, stops, km, hours }, i) => [
        ...[`${i + 1}`, site, leg, `${truck}`],
        ...[total(stops, ({ kg }) => kg), km, hours].map((value) => amount(value, 1)),
      ]),
      3,
    ).split("\n").map((line, i) =>
      `${line}  ${["Stops", "-----"][i] ?? trips[i - 2].stops.map(({ id }) => id).join(" → ")}`
    ).join("\n"),
    textTable(["On the road, a day", "Trips", "km", "Hours", ...measures], [
      row("These trips", trips.length, routes),
      ...isCircle ? [] : [row("These trips (circle)", rounds.trips, rounds)],
      ...direct ? [row("Direct hauls (circle)", direct.trips, direct)] : [],
    ]),
    [
      `They need ${counted(trucks, "truck")}, on shifts of ${region.truck.shiftHours} hours.`,
      rate !== null &&
      `They cost ${significant(rate)} ${region.currency} a kg and km of the plan's flows, ` +
        `which were chosen at ${significant(region.transport.costPerKgKm)}.`,
      SEARCH_NOTE,
      direct && CIRCLE_NOTE,
    ].filter(Boolean).join("\n"),
  ];
}

async function run(path: string, flags: Flags): Promise<void> {
  const { seed, steps, searchSeconds, out = [] } = flags;
  const files = out.map((file) => (
    { file, format: outFile("--out", file, [...ROUTE_FORMATS, ...MAP_FORMATS]).format }
  ));
  const { region, options } = await preparePlan(path, flags);
  const unplaced = [...region.sources, ...region.sites].find(({ lon }) => lon === undefined);
  for (const { file, format } of files) {
    expectRoom(dirname(file), [{ file: basename(file) }], path, flags.force);
    if (unplaced && MAP_FORMATS.includes(format)) {
      throw new InputError(`${file}: a map needs lon and lat, and ${unplaced.id} has none.`);
    }
  }
  const plan = await solvePlan(region, flags.scenario, options);
  const routes = await planRoutes(region, plan, { seed, steps, searchSeconds });
  for (const { file, format } of files) {
    if (MAP_FORMATS.includes(format)) {
      const { routeMap } = await import("../../figures/maps/route_map.ts");
      const { writeFigure } = await import("../../publish/export/write_figure.ts");
      await writeFigure(file, routeMap(region, routes));
    } else await writeRoutes(file, region, routes);
  }
  const wrote = out.length ? `Wrote ${out.join(", ")}.` : "";
  print(flags.json, routes, () => [...routesText(region, routes), wrote], routes.assumptions);
}

export function define(command: Command): void {
  withPlan(command)
    .description("Turn a plan into truck trips: full trucks, and rounds for the rest.")
    .option("--seed <number>", "of the search", wholeOption(0), 1)
    .option(
      "--steps <count>",
      "for each site and leg (default: 2,000 a stop, up to 300,000)",
      wholeOption(1),
    )
    .addOption(
      new Option("--search-seconds <seconds>", "the time for the whole search, in place of steps")
        .argParser(numberOption("a number of seconds above 0", (seconds) => seconds > 0))
        .conflicts("steps"),
    )
    .option(
      "--out <file>",
      `the trips as .${ROUTE_FORMATS.join(", .")}, or a map as .${MAP_FORMATS.join(", .")}; ` +
        "repeat it for several",
      repeatedOption,
    )
    .option("--force", "replace files that are in the way")
    .action(run);
}
