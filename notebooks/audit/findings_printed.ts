/** Places where the paper's printed numbers differ from each other. These checks solve nothing. */
import { range, sum } from "d3-array";
import { amount, counted, listed, percent, span } from "../words.ts";
import { numbersIn, type Paper, publishedWaste, quoted, quotedList } from "./published.ts";

/** What a check found, in words, and whether that bears the observation out. */
export interface Check {
  confirmed: boolean;
  found: string;
}

const names = (paper: Paper, numbers: number[]): string =>
  listed(numbers.map((no) => paper.table4[no - 1].name)) || "none";

export function districtList(paper: Paper): Check {
  const named = quotedList("northeast_districts");
  const risen = paper.table4.filter((row) => row.t3_kg_per_day > row.t1_kg_per_day).map(({ no }) =>
    no
  );
  const extra = risen.filter((no) => !named.includes(no));
  return {
    confirmed: extra.length > 0,
    found: `The text names ${named.length} districts. Table 5 lists ` +
      `${
        numbersIn(paper.table5[2].outbreak_districts).length
      }, and waste rises in ${risen.length} in Table 4. ` +
      `Not named: ${names(paper, extra)}.`,
  };
}

export function sizeOfRise(paper: Paper): Check {
  const tonnes = (sum(publishedWaste(2, paper)) - sum(publishedWaste(1, paper))) / 1000;
  return {
    confirmed: Math.abs(tonnes - quoted("west_rise_tonnes")) > 0.5,
    found: `The text has ${quoted("west_rise_tonnes")} tonnes a day, and Table 4 gives ${
      amount(tonnes, 1)
    }.`,
  };
}

export function movesForcedToZero(): Check {
  const counts = range(quoted("max_units") + 1);
  const allowed = counts.flatMap((out) =>
    counts.filter((back) => out + back === 0).map((back) => [out, back])
  );
  return {
    confirmed: allowed.flat().every((units) => units === 0),
    found:
      `Of the ${counts.length ** 2} pairs of opposite moves that Eq. 13 allows, Eq. 11 leaves ` +
      `${listed(allowed.map((pair) => `(${pair.join(", ")})`))}. Signed moves were probably meant.`,
  };
}

export function unitPrice(paper: Paper): Check {
  const bought = quotedList("bought_without_moves");
  const prices = paper.table9.map((row, i) => 1000 * row.without_moves / bought[i]);
  return {
    confirmed: prices.every((price) => price !== quoted("unit_price")),
    found: `The text has ${amount(quoted("unit_price"))} yuan. In Table 9, the costs of ` +
      `${listed(bought.map(String))} units give ${span(prices)} each.`,
  };
}

export function unitCapacity(paper: Paper): Check {
  const { z1, z2 } = paper.table6[1];
  const twin = paper.table10.find((row) => row.z1 === z1 && row.z2 === z2);
  const stated = paper.table3.find(({ kind }) => kind === "mobile")!.capacity_kg;
  return {
    confirmed: twin !== undefined && twin.unit_capacity_kg !== stated,
    found:
      `Table 3 has ${
        amount(stated)
      } kg a day. The compromise at t = 2 in Table 6 (${z1} and ${z2}) is ` +
      (twin
        ? `the row for ${amount(twin.unit_capacity_kg)} in Table 10.`
        : "in no row of Table 10."),
  };
}

export function reversedRange(paper: Paper): Check {
  const reversed = paper.table6.filter((row) => row.z1_max < row.z1_min);
  return {
    confirmed: reversed.length > 0,
    found:
      reversed.map((row) =>
        `At t = ${row.t} the greatest is ${row.z1_max} and the least ${row.z1_min}. ` +
        `Perhaps ${amount(10 * row.z1_max, 3)} was meant.`
      ).join(" ") || "Every range of Table 6 is in order.",
  };
}

export function compromiseStep(paper: Paper): Check {
  const [k, g] = [quoted("compromise_k"), quoted("compromise_g")];
  const shares = [...paper.table6, ...paper.table7].filter(({ z2 }) => !Number.isNaN(z2))
    .map((row) => (row.z2_max - row.z2) / (row.z2_max - row.z2_min));
  // "The 11th solution" is step 11, or step 10 if the cheapest plan is counted as the first.
  return {
    confirmed: shares.every((share) => ![k - 1, k].includes(Math.round(share * g))),
    found:
      `Step ${k} of ${g} is ${
        percent(k / g)
      } along the range of risk. The ${shares.length} printed ` +
      `compromises are ${span(shares, percent)} along it, nearest to step ` +
      `${span(shares.map((share) => Math.round(share * g)))}.`,
  };
}

/** The centres of Table 8 whose units at `t` are not those before, plus arrivals, less departures. */
export function unbalanced(
  { table8 }: Paper,
  t: 2 | 3,
): { centre: number; expected: number; printed: number }[] {
  return table8.map((row) => ({
    centre: row.centre,
    expected: row[`units_t${t - 1}`] - row[`sent_t${t}`] + (t === 3 ? row.bought_t3 : 0) +
      sum(table8, (other) => other[`sent_to_t${t}`] === row.centre ? other[`sent_t${t}`] : 0),
    printed: row[`units_t${t}`],
  })).filter(({ expected, printed }) => expected !== printed);
}

export function lostUnits(paper: Paper): Check {
  const faults = ([2, 3] as const).flatMap((t) =>
    unbalanced(paper, t).map(({ centre, expected, printed }) =>
      `At t = ${t}, centre ${centre} has ${printed} where its moves leave ${expected}.`
    )
  );
  return { confirmed: faults.length > 0, found: faults.join(" ") || "Every centre balances." };
}

/** Table 9's second column, were no unit ever moved. */
export function buyingBaseline(paper: Paper): Check {
  const printed = quotedList("bought_without_moves");
  const bought = [2, 3].map((t) =>
    sum(paper.table8, (row) => {
      const held = Math.max(...range(1, t).map((before) => row[`units_t${before}`]));
      return Math.max(0, row[`units_t${t}`] - held);
    })
  );
  const price = paper.table9[0].without_moves / printed[0];
  const moving = sum(paper.table9, (row) => row.with_moves);
  return {
    confirmed: sum(bought) < sum(printed),
    found:
      `If no unit ever moves, the needs in Table 8 take ${bought[0]} and then ${
        counted(bought[1], "purchase")
      }; ` +
      `Table 9 counts ${printed.join(" and ")}. Buying then costs ${
        amount(price * sum(bought) / moving, 2)
      } ` +
      `times as much as moving, against ${amount(price * sum(printed) / moving, 2)}.`,
  };
}

/** The waste that exceeds the capacity of the plants that Table 5 opens, in each situation. */
export function beyondCapacityKg(paper: Paper): number[] {
  const ofKind = (kind: string) => paper.table3.filter((site) => site.kind === kind);
  return paper.table5.map((row, i) => {
    const capacityKg = sum(numbersIn(row.fixed_centres), (no) =>
      ofKind("fixed")[no - 1].capacity_kg) +
      sum(numbersIn(row.mobile_units)) * ofKind("mobile")[0].capacity_kg;
    return Math.max(0, sum(publishedWaste(i + 1, paper)) - capacityKg);
  });
}
