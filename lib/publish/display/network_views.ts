/** How a case, a plan and a frontier show. */
import { unitsIn } from "../../analysis/rows.ts";
import type { Case } from "../../case/types.ts";
import { counted, listed } from "../../core/format.ts";
import { total } from "../../core/sums.ts";
import { frontierPlot } from "../../figures/mod.ts";
import { bestIn, measureTitle, planAssumptions } from "../../model/measure_labels.ts";
import { kneePlan, measureOf, objectivesOf } from "../../model/network/plan.ts";
import type { Frontier, Plan } from "../../model/network/types.ts";
import { caseOf } from "../../model/origin.ts";
import { estimateWaste } from "../../model/waste.ts";
import type { View } from "./card.ts";
import { excerptOf, excerptOfRows } from "./excerpt.ts";
import { asFacts, byMeasure, NO_CASE, siteText, statusText } from "./wording.ts";

function caseCounts({ sources, sites, scenarios, timeline, rules }: Case) {
  const ofKind = (kind: string): number => sites.filter((site) => site.kind === kind).length;
  return {
    "Sources": sources.length,
    "Storage sites": ofKind("storage"),
    "Fixed sites": ofKind("fixed"),
    "Mobile sites": ofKind("mobile"),
    "Scenarios": scenarios.length,
    ...timeline.length > 0 && { "Days in the timeline": timeline.length },
    "Rules": rules,
  };
}

export const caseView: View<Case> = {
  noun: "case",
  fields: ["sources", "sites", "scenarios", "rules", "currency"],
  row: (region) => ({ Name: region.name, ...caseCounts(region) }),
  assumptions: (region) => region.assumptions,
  card: (region) => ({
    title: `Case: ${region.name}`,
    facts: asFacts(caseCounts(region)),
    table: excerptOf({
      columns: ["Scenario", "Sources with an outbreak", "Waste (kg/day)"],
      height: region.scenarios.length,
      rows: (start, end) =>
        region.scenarios.slice(start, end).map((scenario) => [
          scenario.name,
          scenario.outbreaks.length,
          total(estimateWaste(region, scenario), ({ kg }) => kg),
        ]),
    }, 10),
    notes: ["caseTables(region) gives its tables."],
  }),
};

function planFigures(plan: Plan) {
  return {
    ...byMeasure(plan, caseOf(plan), "day"),
    "Untreated (kg/day)": plan.untreated_kg,
    "Centres": plan.sites.filter((site) => site.storage_open).length,
    "Plants": plan.sites.filter((site) => site.plant_open).length,
    "Mobile units": unitsIn(plan.sites),
  };
}

function assumedIn(plans: Plan[]): string[] {
  const region = caseOf(plans[0]);
  return region ? planAssumptions(region, plans) : [NO_CASE];
}

export const planView: View<Plan> = {
  noun: "plan",
  fields: ["scenario", "sites", "flows", "cost_breakdown"],
  row: (plan) => ({ Scenario: plan.scenario, Status: statusText(plan), ...planFigures(plan) }),
  assumptions: (plan) => assumedIn([plan]),
  card: (plan) => ({
    title: `Plan for ${plan.scenario}, under ${plan.rules} rules (${statusText(plan)})`,
    facts: asFacts(planFigures(plan)),
    table: excerptOfRows(
      plan.sites.filter((site) => site.storage_open || site.plant_open)
        .sort((a, b) => b.treated_kg + b.stored_kg - a.treated_kg - a.stored_kg)
        .map((site) => ({
          "Open site, busiest first": siteText(caseOf(plan), site.id),
          "Treated (kg/day)": site.treated_kg,
          "Stored (kg/day)": site.stored_kg,
          "Mobile units": site.units,
        })),
      10,
    ),
    notes: ["siteTable(region, plan) and flowTable(region, plan) give all of it."],
  }),
};

const leastIn = ({ points }: Frontier, name: string): Plan =>
  points.reduce((best, plan) => measureOf(plan, name) < measureOf(best, name) ? plan : best);

function figureOptions(fronts: Frontier[]) {
  const assumptions = [...new Set(fronts.flatMap(({ points }) => assumedIn(points)))];
  return { currency: caseOf(fronts[0].points[0])?.currency, assumptions };
}

/** More lines than this cannot be told apart. */
const MOST_SERIES = 6;

export const frontierView: View<Frontier> = {
  noun: "frontier",
  fields: ["scenario", "points"],
  row: (front) => ({
    Scenario: front.scenario,
    Plans: front.points.length,
    ...Object.fromEntries(
      objectivesOf(front).map((name) => [
        `Least ${
          measureTitle(name, caseOf(front.points[0])?.currency).replace(/^./, (first) =>
            first.toLowerCase())
        }`,
        measureOf(leastIn(front, name), name),
      ]),
    ),
  }),
  assumptions: (front) => assumedIn(front.points),
  figure(fronts, names) {
    const axes = fronts.map((front) => `${objectivesOf(front)} ${figureOptions([front]).currency}`);
    if (fronts.length > MOST_SERIES || new Set(axes).size > 1) return undefined;
    const scenarios = fronts.map(({ scenario }) => scenario);
    const labels = names ??
      scenarios.map((name, i) => new Set(scenarios).size < fronts.length ? `[${i}] ${name}` : name);
    return frontierPlot(fronts, { ...figureOptions(fronts), labels });
  },
  card(front) {
    const [objectives, knee] = [objectivesOf(front), kneePlan(front)];
    const marked = objectives.map((name): [string, Plan] => [bestIn(name), leastIn(front, name)]);
    const hasKnee = marked.every(([, plan]) => plan !== knee);
    if (hasKnee) marked.splice(objectives.length === 2 ? 1 : marked.length, 0, ["Knee", knee]);
    const late = front.points.filter(({ status }) => status !== "optimal").length;
    return {
      title: `Frontier of ${listed(objectives)} for ${front.scenario}: ` +
        counted(front.points.length, "plan") + (late ? `, ${late} stopped by the time limit` : ""),
      figure: frontierPlot(front, {
        ...figureOptions([front]),
        highlight: hasKnee ? { Knee: knee } : {},
      }),
      table: excerptOfRows(marked.map(([label, plan]) => ({
        "Plan": `${label}: points[${front.points.indexOf(plan)}]`,
        ...planFigures(plan),
      }))),
      notes: ["planTable(region, front) lists every plan."],
    };
  },
};
