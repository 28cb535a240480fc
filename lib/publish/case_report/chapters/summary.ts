/** The first page: what the case is, what its plans cost, and what all of it rests on. */
import { unitsIn } from "../../../analysis/rows.ts";
import { MODEL_KEYS } from "../../../case/settings/setting_keys.ts";
import type { Case } from "../../../case/types.ts";
import { counted, listed, percent, readable } from "../../../core/format.ts";
import { measureUnit } from "../../../model/measure_labels.ts";
import { md } from "../../save/markdown.ts";
import type { Chapter } from "../chapter.ts";
import type { Solved, Study } from "../study.ts";
import { column, hasMobileSites, planColumns, rise } from "../wording.ts";
import { settingsOf } from "./inputs.ts";

/** What safety costs in one scenario, in a sentence or two. */
export function tradeOff({ region: { currency } }: Study, { front, knee }: Solved): string {
  const [cheapest, safest] = [front.points[0], front.points.at(-1)!];
  const start = `costs ${readable(cheapest.cost)} ${currency} a day, at a risk of ` +
    `${readable(cheapest.risk)} ${measureUnit("risk", "", "day")}.`;
  if (cheapest === safest) return `One plan is both the cheapest and the safest. It ${start}`;
  const step = ({ cost, risk }: typeof knee): string =>
    `${percent(1 - risk / cheapest.risk)} less risk for ` +
    `${rise(cheapest.cost, cost, `${currency} a day`)} more cost`;
  const middle = knee === cheapest ? "" : ` The plan at the knee has ${step(knee)}.`;
  return `The cheapest plan ${start}${middle} The safest has ${step(safest)}.`;
}

export async function summary(chapter: Chapter, study: Study): Promise<void> {
  const { region, solved, infeasible, detailed, heaviest } = study;
  const kinds = { fixed: "fixed plant", mobile: "mobile site", storage: "storage-only site" };
  const sites = Object.entries(kinds).flatMap(([kind, noun]) => {
    const count = region.sites.filter((site) => site.kind === kind).length;
    return count ? [counted(count, noun)] : [];
  });
  const places = listed([`${counted(region.sources.length, "source")} of waste`, ...sites]);
  const rules = region.rules === "strict"
    ? "Under its strict rules, every plan treats all of the waste."
    : "Under its paper rules, waste may stay in storage and is then never treated.";
  const most = solved.length < 2
    ? ""
    : infeasible.length
    ? ", the most of any that has a plan"
    : ", the most of any";
  const waste = `makes ${readable(heaviest.wasteKg)} kg a day${most}.`;
  chapter.say(
    `This case has ${places}. ${rules}`,
    md`The scenario **${heaviest.name}** ${waste} ${tradeOff(study, heaviest)}`,
  );
  if (infeasible.length > 0) {
    const names = listed(infeasible.map(({ name }) => name), 8);
    chapter.say(md`**No plan exists for ${names}.** The chapter on cost and risk says why.`);
  }
  const late = solved.flatMap(({ front }) => front.points).filter((p) => p.status !== "optimal");
  if (late.length > 0) {
    const gap = percent(Math.max(...late.map((plan) => plan.gap)));
    const count = counted(late.length, "plan");
    chapter.say(md`**The time limit stopped the search for ${count}.** The widest gap is ${gap}.`);
  }
  const rows = detailed.flatMap(({ name, marked }) =>
    marked.map(({ label, plan }) => ({
      ...plan,
      scenario: name,
      label,
      units: unitsIn(plan.sites),
    }))
  );
  await chapter.table("summary", rows, {
    caption: "The ends and the knee of each frontier." +
      (detailed.length < solved.length
        ? ` It shows ${detailed.length} scenarios: the first, and those with most waste.`
        : ""),
    columns: {
      scenario: "Scenario",
      label: "Plan",
      ...planColumns(region),
      ...hasMobileSites(region) && { units: column("Mobile units") },
    },
  });
  const assumptions = [...region.assumptions, ...unconvertedPrices(region)];
  if (assumptions.length > 0) {
    chapter.say(md`**Assumptions**`, md`${assumptions.map((text) => md`- ${text}`)}`);
  }
}

/** The currency is only a label, so a price left at its default is easily misread. */
function unconvertedPrices(region: Case): string[] {
  const { fallback } = MODEL_KEYS.currency;
  const keys = settingsOf(region)
    .filter(({ key, origin }) => /cost|price/.test(key) && origin === "default")
    .map(({ key }) => key);
  if (region.currency === fallback || keys.length === 0) return [];
  return [
    `Default prices, which are in ${fallback}, are read as ${region.currency} without ` +
    `conversion: ${listed(keys)}.`,
  ];
}
