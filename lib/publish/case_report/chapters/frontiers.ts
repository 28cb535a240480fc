/** Cost against risk in each scenario, and why a scenario has no plan. */
import { unitsIn } from "../../../analysis/rows.ts";
import { replaceFiles } from "../../../core/files.ts";
import { percent } from "../../../core/format.ts";
import { frontierPlot } from "../../../figures/mod.ts";
import { md } from "../../save/markdown.ts";
import type { Chapter } from "../chapter.ts";
import { explorerBlock } from "../explorer.ts";
import { EXPLORER_FILE } from "../files.ts";
import type { Study } from "../study.ts";
import { column, hasMobileSites, planColumns } from "../wording.ts";

/** The ends and the knee of each frontier, against its cheapest plan. */
async function markedPlans(chapter: Chapter, { region, solved, detailed }: Study): Promise<void> {
  const rows = detailed.flatMap(({ name, marked, front: { points: [cheapest] } }) =>
    marked.map(({ label, plan }) => ({
      ...plan,
      scenario: name,
      label,
      units: unitsIn(plan.sites),
      cost_added: plan === cheapest || cheapest.cost === 0 ? null : plan.cost / cheapest.cost - 1,
      risk_removed: plan === cheapest ? null : 1 - plan.risk / cheapest.risk,
    }))
  );
  await chapter.table("summary", rows, {
    caption: "The ends and the knee of each frontier, and their change from its cheapest plan." +
      (detailed.length < solved.length
        ? ` It shows ${detailed.length} scenarios: the first, and those with most waste.`
        : ""),
    columns: {
      scenario: "Scenario",
      label: "Plan",
      ...planColumns(region),
      ...hasMobileSites(region) && { units: column("Mobile units") },
      cost_added: { label: "Cost added", format: percent },
      risk_removed: { label: "Risk removed", format: percent },
    },
  });
}

export async function frontiers(chapter: Chapter, study: Study, project: string): Promise<void> {
  const { region, solved, detailed, infeasible } = study;
  for (const { explanation } of infeasible) {
    console.error(`warning: ${explanation}`);
    const [verdict, ...reasons] = explanation.split("\n");
    chapter.say(md`**${verdict}** ${reasons.join("").trim()}`);
  }
  await markedPlans(chapter, study);
  const knees = detailed.filter(({ front, knee }) => knee !== front.points[0]);
  const figure = frontierPlot(detailed.map(({ front }) => front), {
    ...region,
    layout: detailed.length > 1 ? "panels" : "series",
    highlight: { Knee: knees.map(({ knee }) => knee) },
  });
  const axes = detailed.length > 1 ? " Each panel has its own axes." : "";
  await chapter.figure("frontiers", figure, `The cheapest plan at each level of risk.${axes}`);
  if (detailed.length < solved.length) {
    await chapter.table("knees", solved.map(({ knee, wasteKg }) => ({ ...knee, wasteKg })), {
      caption: "Every scenario's plan at the knee, or its cheapest where there is no knee.",
      columns: { scenario: "Scenario", wasteKg: column("Waste (kg/day)"), ...planColumns(region) },
    });
  }
  // Not saved as a passage, which would print all of its data in the notebook.
  replaceFiles(project, { [EXPLORER_FILE]: explorerBlock(study) });
  chapter.include("explorer/block");
}
