/** What we noticed while rebuilding the study, each with its check. Equations are the paper's. */
import { compromise, otherCompromise } from "../study.ts";
import { amount } from "../words.ts";
import * as printed from "./findings_printed.ts";
import * as solved from "./findings_solved.ts";
import { type Paper, paper } from "./published.ts";
import { ifFeasible, type Runs } from "./runs.ts";

type Finding = [
  observation: string,
  check: (paper: Paper, runs: Runs) => printed.Check | Promise<printed.Check>,
  response: string,
];

const findings = ({ study: { mobile } }: Runs): Finding[] => [
  [
    "The printed rates do not give Table 4.",
    solved.wasteRates,
    "The rates that fit are our defaults. Others would fit too.",
  ],
  [
    "The text omits a district of the outbreak at t = 3.",
    printed.districtList,
    "We follow the tables.",
  ],
  ["The text understates the rise in waste at t = 2.", printed.sizeOfRise, "We follow the table."],
  [
    "Eq. 1 adds daily costs to the costs of hourly flows, which affects the plan.",
    solved.hourlyFlows,
    "We work in kg a day.",
  ],
  [
    "As printed, Eqs. 11 and 13 allow no unit to move.",
    printed.movesForcedToZero,
    "Our moves are directed, and priced by the km.",
  ],
  ["A unit has two prices.", printed.unitPrice, `We use ${amount(mobile.unitPrice)} yuan.`],
  [
    "A unit seems to have two capacities.",
    printed.unitCapacity,
    `We use ${amount(mobile.unitCapacityKg)} kg a day.`,
  ],
  [
    "A greatest cost in Table 6 is below the least.",
    printed.reversedRange,
    "We compare with the value as printed.",
  ],
  [
    "The least cost falls when mobile centres are removed.",
    solved.fewerOptions,
    "Fewer options cannot lower an optimum, so one solve may have stopped early.",
  ],
  [
    "The printed compromises are not at the stated step.",
    printed.compromiseStep,
    `We use k = ${compromise.k}, and show k = ${otherCompromise.k} beside it.`,
  ],
  ["Table 8 does not conserve units.", printed.lostUnits, "We conserve them."],
  [
    "The least costs imply over twice our haul.",
    solved.longHaul,
    "We leave our distances as they are.",
  ],
  [
    "Stored waste is never treated, and a shorter limit lets more stay.",
    solved.neverTreated,
    "We show the amount. Strict rules forbid it.",
  ],
  [
    "Waste may pass through a closed storage centre.",
    solved.closedCentres,
    "Strict rules forbid it.",
  ],
  [
    "Units are free in stage one, so their number is not determined.",
    solved.freeUnits,
    "We report the fewest that carry the load.",
  ],
  [
    "In Table 9, the second period without moves starts from the first period's moves.",
    printed.buyingBaseline,
    "Our comparison never moves a unit.",
  ],
];

export interface FindingRow {
  no: number;
  observation: string;
  found: string;
  verdict: "Confirmed" | "Not confirmed" | "Not checked";
  response: string;
}

export const checkFindings = (runs: Runs): Promise<FindingRow[]> =>
  Promise.all(
    findings(runs).map(async ([observation, check, response], i) => {
      const result = await ifFeasible(() => check(paper, runs));
      return {
        no: i + 1,
        observation,
        found: result?.found ?? "The check needs a plan that this case does not have.",
        verdict: !result ? "Not checked" : result.confirmed ? "Confirmed" : "Not confirmed",
        response,
      };
    }),
  );
