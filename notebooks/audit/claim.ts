/** What a claim is, and the words and tolerances that the claims share. */
import { amount } from "../words.ts";
import type { Runs } from "./runs.ts";

export interface Claim {
  /** The paper's claim, in our words. */
  says: string;
  /** One of the conclusions that the paper leads with. */
  main?: boolean;
  /** What is measured, and when the claim counts as holding. */
  test: string;
  /** The measure's values in the paper. Absent where it gives only words or a picture. */
  published?: number[];
  measure(runs: Runs): number[] | Promise<number[]>;
  holds(values: number[]): boolean;
  show(values: number[]): string;
}

export const change = (to: number, from: number): number => to / from - 1;

/** 0.0097 is "+0.97%". */
export function signed(share: number): string {
  const size = Math.abs(100 * share);
  const text = amount(size, size < 10 ? 2 : size < 100 ? 1 : 0);
  return `${text === "0.00" ? "" : share > 0 ? "+" : "−"}${text}%`;
}

/** With other sites, a size can be expected to agree only roughly. */
export const withinTwofold = (ours: number, published: number): boolean =>
  ours / published >= 0.5 && ours / published <= 2;

export const outOf = ([some, all]: number[]): string => `${some} of ${all}`;

export const costAndRisk = ([cost, risk]: number[]): string =>
  `cost ${signed(cost)}, risk ${signed(risk)}`;
