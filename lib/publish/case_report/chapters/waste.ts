/** How much waste there is, where it arises, and what could treat it. */
import { counted, percent, readable } from "../../../core/format.ts";
import { caseMap, hasCoordinates, wastePlot } from "../../../figures/mod.ts";
import { plantAt } from "../../../model/facilities.ts";
import { estimateWaste } from "../../../model/waste.ts";
import { md } from "../../save/markdown.ts";
import type { Chapter } from "../chapter.ts";
import type { Study } from "../study.ts";
import { column, mapSize, placeName } from "../wording.ts";

export async function waste(chapter: Chapter, { region, situations }: Study): Promise<void> {
  const sites = region.sites.map((site) => ({
    ...site,
    site: placeName(site),
    capacityKg: plantAt(region, site)?.capacityKg ?? null,
    units: site.kind === "mobile" ? site.units : null,
  }));
  const [fixedKg, mobileKg] = ["fixed", "mobile"].map((wanted) =>
    sites.filter(({ kind, status }) => kind === wanted && status !== "closed")
      .reduce((total, { capacityKg }) => total + capacityKg!, 0)
  );
  const peak = situations.reduce((most, each) => each.wasteKg > most.wasteKg ? each : most);
  const scenario = peak.name;
  const amounts = estimateWaste(region, scenario).map(({ kg }) => kg);
  const largestKg = amounts.reduce((most, kg) => Math.max(most, kg), 0);
  const largest = region.sources[amounts.indexOf(largestKg)];
  const share = largestKg > 0 && amounts.length > 1
    ? ` The largest is ${placeName(largest)}, with ${percent(largestKg / peak.wasteKg)} of it.`
    : "";
  const made = `${readable(peak.wasteKg)} kg a day comes from ${counted(amounts.length, "source")}`;
  const capacity = `Fixed plants can treat ${readable(fixedKg)} kg a day` +
    (mobileKg > 0 ? `, and mobile sites with all their units ${readable(mobileKg)}` : "");
  chapter.say(
    md`In the scenario **${scenario}**, ${made} (@fig-waste).${share} ${capacity} (@tbl-sites).`,
  );
  if (situations.length > 1) {
    const rows = situations.map(({ name, wasteKg }) => ({
      scenario: name,
      waste_kg: wasteKg,
      beyond_fixed_kg: Math.max(0, wasteKg - fixedKg),
      beyond_all_kg: Math.max(0, wasteKg - fixedKg - mobileKg),
    }));
    await chapter.table("scenarios", rows, {
      caption: "Waste against treatment capacity, in kg a day.",
      columns: {
        scenario: "Scenario",
        waste_kg: column("Waste"),
        beyond_fixed_kg: column("Beyond the fixed plants"),
        ...mobileKg > 0 && { beyond_all_kg: column("Beyond all plants") },
      },
    });
  }
  await chapter.figure(
    "waste",
    wastePlot(region, { scenario }),
    `Waste by source in the scenario ${scenario}.`,
  );
  if (hasCoordinates(region)) {
    const caption = `Sites, and sources sized by their waste in the scenario ${scenario}.`;
    const size = mapSize(region.sources.length + region.sites.length);
    await chapter.figure("places", caseMap(region, { scenario, ...size }), caption);
  } else chapter.say("There are no maps, because not every source and site has coordinates.");
  await chapter.table("sites", sites, {
    caption: "The sites. A mobile site's capacity is that of all the units it has room for.",
    columns: {
      site: "Site",
      kind: "Kind",
      ...sites.some(({ status }) => status !== "candidate") && { status: "Status" },
      densityPerKm2: column("People per km²"),
      storageKg: column("Storage (kg)"),
      capacityKg: column("Capacity (kg/day)"),
      ...sites.some(({ units }) => units !== null) && { units: column("Units at the start") },
    },
  });
}
