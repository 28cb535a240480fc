/** The first page: a few findings, one picture, and what they rest on. */
import { MODEL_KEYS } from "../../../case/settings/setting_keys.ts";
import type { Case } from "../../../case/types.ts";
import { counted, listed, percent, readable } from "../../../core/format.ts";
import { frontierPlot } from "../../../figures/mod.ts";
import { md, type Prose } from "../../save/markdown.ts";
import type { Chapter } from "../chapter.ts";
import type { Solved, Study } from "../study.ts";
import { rise } from "../wording.ts";
import { settingsOf } from "./inputs.ts";

/** What the cheapest plan of a scenario costs, and what safety adds. */
function tradeOff({ currency }: Case, { front, knee }: Solved): Prose[] {
  const [cheapest, safest] = [front.points[0], front.points.at(-1)!];
  const cost = `${readable(cheapest.cost)} ${currency} a day`;
  if (cheapest === safest) {
    return [md`**One plan is both the cheapest and the safest.** It costs ${cost}.`];
  }
  const step = ({ cost, risk }: typeof knee): string =>
    `${percent(1 - risk / cheapest.risk)} less risk for ` +
    `${rise(cheapest.cost, cost, `${currency} a day`)} more cost`;
  const middle = knee === cheapest ? "" : `The plan at the knee of the curve has ${step(knee)}. `;
  return [
    md`**The cheapest plan costs ${cost}.**`,
    md`**Safety has a price.** ${middle}The safest has ${step(safest)}.`,
  ];
}

function untreated({ rules }: Case, { front, wasteKg }: Solved): Prose {
  if (rules === "strict") {
    return md`**Every plan treats all of the waste,** as strict rules require.`;
  }
  const { untreated_kg: kg } = front.points[0];
  const share = kg > 0 ? `${percent(kg / wasteKg)} of the` : "no";
  return md`**The cheapest plan leaves ${share} waste untreated.** Under the case's paper rules, what stays in storage is never treated.`;
}

export async function summary(chapter: Chapter, study: Study): Promise<void> {
  const { region, solved, infeasible, heaviest } = study;
  const kinds = { fixed: "fixed plant", mobile: "mobile site", storage: "storage-only site" };
  const sites = Object.entries(kinds).flatMap(([kind, noun]) => {
    const count = region.sites.filter((site) => site.kind === kind).length;
    return count ? [counted(count, noun)] : [];
  });
  const places = listed([`${counted(region.sources.length, "source")} of waste`, ...sites]);
  const most = solved.length < 2
    ? ""
    : infeasible.length
    ? ", the most of any that has a plan"
    : ", the most of any";
  const findings = [...tradeOff(region, heaviest), untreated(region, heaviest)];
  if (infeasible.length > 0) {
    const names = listed(infeasible.map(({ name }) => name), 8);
    findings.push(md`**No plan exists for ${names}.** The chapter on cost and risk says why.`);
  }
  const late = solved.flatMap(({ front }) => front.points).filter((p) => p.status !== "optimal");
  if (late.length > 0) {
    const gap = percent(Math.max(...late.map((plan) => plan.gap)));
    const count = counted(late.length, "plan");
    findings.push(
      md`**The time limit stopped the search for ${count}.** The widest gap is ${gap}.`,
    );
  }
  const waste = `makes ${readable(heaviest.wasteKg)} kg a day${most}`;
  chapter.say(
    md`This case has ${places}. The findings are for the scenario **${heaviest.name}**, which ${waste}.`,
    md`${findings.map((finding) => md`- ${finding}`)}`,
  );
  const { front, knee } = heaviest;
  await chapter.figure(
    "summary-frontier",
    // The assumptions are listed below it.
    frontierPlot(front, {
      ...region,
      assumptions: [],
      height: 340,
      highlight: { Knee: knee === front.points[0] ? [] : [knee] },
    }),
    `The cheapest plan at each level of risk, in the scenario ${heaviest.name}.`,
  );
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
