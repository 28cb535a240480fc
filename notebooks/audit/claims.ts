/** Puts each claim to the test on a case. */
import type { Claim } from "./claim.ts";
import { networkClaims } from "./claims_network.ts";
import { responseClaims } from "./claims_response.ts";
import { ifFeasible, type Runs } from "./runs.ts";

export const claims: Claim[] = [...networkClaims, ...responseClaims];

export interface Outcome {
  verdict: "Holds" | "Does not hold" | "No plan";
  value: string | null;
}

export async function testClaim(claim: Claim, runs: Runs): Promise<Outcome> {
  const values = await ifFeasible(() => claim.measure(runs));
  if (!values) return { verdict: "No plan", value: null };
  return { verdict: claim.holds(values) ? "Holds" : "Does not hold", value: claim.show(values) };
}

/** One outcome for each claim, in order. */
export const testClaims = (runs: Runs): Promise<Outcome[]> =>
  Promise.all(claims.map((claim) => testClaim(claim, runs)));
