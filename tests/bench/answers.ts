/** What a timed answer must be. A result is a plan, schedule, fleet or list of frontiers. */
import assert from "node:assert/strict";

/** For the solver's tolerances on rows and bounds. */
const NOISE = 1e-7;

export function assertProven(result, asked, label) {
  const plans = Array.isArray(result) ? result.flatMap(({ points }) => points) : [result];
  assert.ok(plans.length > 0, `${label}: no plans`);
  for (const { status, gap } of plans) {
    assert.ok(
      status === "optimal" && gap !== null && gap <= asked + 1e-12,
      `${label}: ${status} at a gap of ${gap}, where ${asked} was asked`,
    );
  }
}

/** Under a time limit, a plan is either proven or says that it is not. */
export function assertProvenOrTimedOut(plan, asked, label) {
  if (plan.status !== "time_limit") assertProven(plan, asked, label);
}

function assertWithin(a, b, gap, label) {
  assert.ok(Math.abs(a - b) <= (gap + NOISE) * Math.max(a, b), `${label}: ${a} against ${b}`);
}

/**
 * Two frontiers share their ends, and no plan of one beats a plan of the other by more than the
 * gap. Their grids may differ. The safest plan's cost is only a tie-break, and is not proven.
 */
function assertSameFrontier(ours, theirs, gap, label) {
  assertWithin(ours[0].cost, theirs[0].cost, gap, `${label}, least cost`);
  assertWithin(ours.at(-1).risk, theirs.at(-1).risk, gap, `${label}, least risk`);
  for (const [plans, rivals] of [[ours, theirs], [theirs, ours]]) {
    for (const { cost, risk } of plans.slice(0, -1)) {
      const rival = rivals.find((rival) => rival.risk <= risk * (1 + 1e-9));
      // The reward for slack may cost a twentieth of the gap.
      assert.ok(
        !rival || rival.cost >= cost * (1 - 1.05 * gap - NOISE),
        `${label}: at a risk of ${risk}, ${rival?.cost} beats ${cost}`,
      );
    }
  }
}

export function assertAgree(ours, theirs, gap, label) {
  if (!Array.isArray(ours)) {
    const [a, b] = [ours, theirs].map(({ objective, cost }) => objective ?? cost);
    return assertWithin(a, b, Math.max(ours.gap, theirs.gap), label);
  }
  assert.deepEqual(ours.map(({ scenario }) => scenario), theirs.map(({ scenario }) => scenario));
  ours.forEach(({ scenario, points }, i) =>
    assertSameFrontier(points, theirs[i].points, gap, `${label}, ${scenario}`)
  );
}
