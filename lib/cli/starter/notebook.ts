/** The notebook that `init` writes. */
import { notebookText } from "../../publish/case_report/notebook.ts";

export function starterNotebook(casePath: string): string {
  return notebookText([
    [
      "markdown",
      "# A first study\n\nThe case beside this notebook starts out synthetic. Put your own " +
      "region in its tables, and run the cells again.",
    ],
    [
      "code",
      `import {
  caseTables,
  frontierPlot,
  kneePlan,
  loadCase,
  networkMap,
  paretoFront,
  show,
} from "medwaste";

const region = await loadCase(${JSON.stringify(casePath)});
await show(caseTables(region).sites);`,
    ],
    [
      "markdown",
      "## Cost against risk\n\nEach point is the cheapest plan at its risk, in the case's last " +
      "scenario.",
    ],
    [
      "code",
      `const scenario = region.scenarios.at(-1).name;
const front = await paretoFront(region, scenario, { points: 11 });
const plan = kneePlan(front);
await show(frontierPlot(front, {
  currency: region.currency,
  assumptions: region.assumptions,
  highlight: { Knee: plan },
}));`,
    ],
    ["markdown", "## The plan at the knee\n\nPast the knee, less risk costs much more."],
    ["code", "await show(networkMap(region, plan));"],
  ]);
}
