import assert from "node:assert/strict";
import { compareFrontiers } from "../../lib/analysis/compare_frontiers.ts";

const front = (...pairs) => ({ points: pairs.map(([cost, risk]) => ({ cost, risk })) });

function assertRow(row, expected) {
  for (const [key, value] of Object.entries(expected)) {
    assert.ok(Math.abs(row[key] - value) < 1e-12, `${key} is ${row[key]}, not ${value}`);
  }
}

Deno.test("evenly spread points on a line have no spacing, and dominate a staircase", () => {
  const line = front([0, 4], [1, 3], [2, 2], [3, 1], [4, 0]);
  assertRow(compareFrontiers({ line }).toRecords()[0], {
    points: 5,
    spacing: 0,
    largest_step: Math.SQRT2 / 4,
    hypervolume: 6 / 16,
  });
});

Deno.test("an uneven frontier matches the hand calculation, whatever its units and order", () => {
  // Scaled: (0, 1), (0.1, 0.5), (0.2, 0.4), (1, 0). The nearest are 0.6, 0.2, 0.2 and 1.2 away.
  const bent = front([1200, 7.4], [1000, 8], [2000, 7], [1100, 7.5]);
  assertRow(compareFrontiers({ bent }).toRecords()[0], {
    points: 4,
    spacing: Math.sqrt((0.05 ** 2 + 2 * 0.35 ** 2 + 0.65 ** 2) / 3),
    largest_step: Math.sqrt(0.8),
    hypervolume: 0.1 * 0.5 + 0.8 * 0.6,
  });
});

Deno.test("repeated and dominated points count for nothing", () => {
  const noisy = front([0, 2], [1, 1], [1, 1], [1, 1.5], [9, 9], [2, 0]);
  assertRow(compareFrontiers({ noisy }).toRecords()[0], { points: 3, hypervolume: 0.25 });
});

Deno.test("frontiers share one scale, and a lone point has no spacing", () => {
  const [lone, ends] = compareFrontiers({ lone: front([1, 2]), ends: front([0, 4], [4, 0]) })
    .toRecords();
  assert.deepEqual(lone, {
    frontier: "lone",
    points: 1,
    spacing: null,
    largest_step: null,
    hypervolume: 0.75 * 0.5,
  });
  assertRow(ends, { hypervolume: 0, largest_step: Math.SQRT2 });
});

Deno.test("anything but named frontiers with points is refused", () => {
  const sound = front([1, 2]);
  for (const bad of [{}, sound, { a: front() }, { a: front([1, NaN]) }, { a: Promise.resolve() }]) {
    assert.throws(() => compareFrontiers(bad), { name: "InputError" });
  }
});
