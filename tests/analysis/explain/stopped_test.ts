/** A file of its own, since it replaces the solver for good. */
import assert from "node:assert/strict";
import { alternativePlans, rangePlot } from "../../../lib/mod.ts";
import { solveOnThisThread } from "../../../lib/solver/pool/dispatch.ts";
import { startHighs } from "../../../lib/solver/lp/highs.ts";
import { runJob } from "../../../lib/solver/search/run_job.ts";
import { line, quietCase } from "../../model/small_networks.ts";
import "../../support.ts";

Deno.test("solves that stop before a proof leave ranges wider and needs unproven", async () => {
  // All 100 kg at F cost 1,200, and any use of M at least 50 more.
  const region = quietCase(line({
    rules: "strict",
    transport: { cost_per_kg_km: 1 },
    storage: { daily_cost: 0 },
    fixed: { cost_per_kg: 1, daily_cost: 100 },
    mobile: { cost_per_kg: 2, daily_cost: 50, unit_capacity_kg: 20, max_units: 3 },
  }, [{ capacity_kg: 100 }, {}]));
  const ranges = ({ sites }) =>
    sites.toRecords().map((row) =>
      `${row.plant} ${Math.round(row.min_kg)} ${Math.round(row.max_kg)}`
    );
  const proven = await alternativePlans(region);
  assert.deepEqual([proven.status, ...ranges(proven)], ["optimal", "needed 100 100", "unused 0 0"]);

  const highs = await startHighs();
  solveOnThisThread((job) =>
    runJob(highs, job).map((found) =>
      found.status === "optimal" ? { ...found, status: "time_limit", bound: -Infinity } : found
    )
  );
  const stopped = await alternativePlans(region, "baseline", { timeLimitSeconds: 1e6 });
  assert.equal(stopped.status, "time_limit");
  assert.deepEqual(ranges(stopped), ["unproven 0 100", "unproven 0 60"]);
  assert.match(rangePlot(region, stopped).svg, /Not proven[^]*stopped/);
});
