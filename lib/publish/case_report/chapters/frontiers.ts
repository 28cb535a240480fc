/** Cost against risk in each scenario, and why a scenario has no plan. */
import { replaceFiles } from "../../../core/files.ts";
import { counted } from "../../../core/format.ts";
import { frontierPlot } from "../../../figures/mod.ts";
import { md } from "../../save/markdown.ts";
import type { Chapter } from "../chapter.ts";
import { explorerBlock } from "../explorer.ts";
import { EXPLORER_FILE } from "../files.ts";
import type { Study } from "../study.ts";
import { column, planColumns } from "../wording.ts";
import { tradeOff } from "./summary.ts";

export async function frontiers(chapter: Chapter, study: Study, project: string): Promise<void> {
  const { region, solved, detailed, infeasible } = study;
  for (const { explanation } of infeasible) {
    console.error(`warning: ${explanation}`);
    const [verdict, ...reasons] = explanation.split("\n");
    chapter.say(md`**${verdict}** ${reasons.join("").trim()}`);
  }
  const findings = detailed.map((one) => {
    const { length } = one.front.points;
    const size = length > 1 ? ` The frontier has ${counted(length, "plan")}.` : "";
    return md`- **${one.name}.**${size} ${tradeOff(study, one)}`;
  });
  chapter.say(md`${findings}`);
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
