/** Moving and buying mobile units, as the scenarios follow one another. */
import { unitsIn } from "../../../analysis/rows.ts";
import { counted, listed, readable } from "../../../core/format.ts";
import { hasCoordinates, relocationMap } from "../../../figures/mod.ts";
import { relocate } from "../../../model/relocation/relocate.ts";
import type { Relocation } from "../../../model/relocation/types.ts";
import { md } from "../../save/markdown.ts";
import type { Chapter } from "../chapter.ts";
import type { Study } from "../study.ts";
import { column, hasMobileSites, mapSize, placeName } from "../wording.ts";

const MOST_MAPS = 4;

const titleOf = ({ from, to }: Relocation): string => `${from} to ${to}`;
const costOf = (steps: Relocation[]): number => steps.reduce((all, { cost }) => all + cost, 0);

export async function units(chapter: Chapter, { region, solved, infeasible }: Study) {
  if (!hasMobileSites(region)) return chapter.say("This case has no site for mobile units.");
  const knees = solved.map(({ knee }) => knee);
  const [steps, staying] = await Promise.all(
    [true, false].map((allowMoves) => relocate(region, knees, { allowMoves })),
  );
  const skipped = infeasible.length ? " Scenarios without a plan are passed over." : "";
  chapter.say(
    `The case starts with ${counted(unitsIn(region.sites), "unit")}. Units are moved or bought ` +
      "to suit each scenario in turn, at its knee, or else its cheapest plan: " +
      `${listed(solved.map(({ name }) => name), 8)}. Each step is decided without knowing the ` +
      `later ones.${skipped}`,
  );
  const busy = steps.filter(({ moves, purchases }) => moves.length + purchases.length > 0);
  if (busy.length === 0) return chapter.say("No unit has to be moved or bought.");

  const [moves, purchases] = [busy.flatMap((s) => s.moves), busy.flatMap((s) => s.purchases)];
  const money = (cost: number): string => `${readable(cost)} ${region.currency}`;
  const work = listed([
    ...moves.length ? [`makes ${counted(unitsIn(moves), "move")} of a unit`] : [],
    ...purchases.length ? [`buys ${counted(unitsIn(purchases), "unit")}`] : [],
  ]);
  const otherwise = moves.length
    ? ` If units could only be bought, it would cost ${money(costOf(staying))}.`
    : "";
  chapter.say(md`That ${work}, for ${money(costOf(steps))} in all (@tbl-moves).${otherwise}`);

  const names = new Map(region.sites.map((site) => [site.id, placeName(site)]));
  const rows = busy.flatMap((step) => {
    const buying = step.purchases.map(({ site, ...rest }) => ({ ...rest, from: null, to: site }));
    return [...step.moves, ...buying].map((action) => ({
      km: null,
      ...action,
      step: titleOf(step),
      action: action.from === null ? "buy" : "move",
      from: action.from && names.get(action.from),
      to: names.get(action.to),
    }));
  });
  await chapter.table("moves", rows, {
    caption: "Moves and purchases. Each is paid for once, and is not in a plan's daily cost.",
    columns: {
      step: "Step",
      action: "Action",
      ...moves.length > 0 && { from: "From" },
      to: "To",
      units: column("Units"),
      ...moves.length > 0 && { km: { label: "km", decimals: 1 } },
      cost: column(`Cost (${region.currency})`),
    },
  });
  if (!hasCoordinates(region)) return;
  for (const [i, step] of busy.slice(0, MOST_MAPS).entries()) {
    const caption = `Mobile units from ${titleOf(step)}.`;
    await chapter.figure(
      `moves-${i + 1}`,
      relocationMap(region, step, mapSize(step.sites.length)),
      caption,
    );
  }
}
