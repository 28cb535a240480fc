import assert from "node:assert/strict";
import { whoPays } from "../../lib/analysis/who_pays.ts";
import { plan } from "./small_plan.ts";

const column = (frame, name) => frame.getColumn(name).toArray();

Deno.test("by default each participant bears its own activity", () => {
  const split = whoPays(plan);
  assert.deepEqual(column(split, "participant"), [
    "hospitals",
    "logistics",
    "disposal",
    "government",
  ]);
  assert.deepEqual(column(split, "cost"), [45, 6000, 450, 120]);
  assert.deepEqual(column(split, "risk"), [80, 4320, 600, 0]);
  assert.deepEqual(column(split, "risk_share"), [0.016, 0.864, 0.12, 0]);
  assert.equal(column(split, "cost_share")[1], 6000 / 6615);
});

Deno.test("a change moves only its own term, and leaves the default for the next call", () => {
  const split = whoPays(plan, {
    cost: { collection: { government: 0.75, hospitals: 0.25 } },
    risk: { storage: "government" },
  });
  assert.deepEqual(column(split, "cost"), [920, 2500, 450, 2745]);
  assert.deepEqual(column(split, "risk"), [0, 4320, 600, 80]);
  assert.deepEqual(column(whoPays(plan), "cost"), [45, 6000, 450, 120]);
});

Deno.test("a plan without risk has shares of zero", () => {
  const risk_breakdown = Object.fromEntries(Object.keys(plan.risk_breakdown).map((k) => [k, 0]));
  assert.deepEqual(column(whoPays({ ...plan, risk: 0, risk_breakdown }), "risk_share"), [
    0,
    0,
    0,
    0,
  ]);
});

Deno.test("an assignment that would not add up to the total is refused, with its cause", () => {
  const faults = [
    [{ cost: { storage: { hospitals: 0.5, government: 0.4 } } }, /cost.storage: .* up to 0.9,/],
    [{ cost: { storage: {} } }, /add up to 0,/],
    [{ risk: { storage: { hospitals: -1, government: 2 } } }, /risk.storage.hospitals: .* -1/],
    [{ cost: { storage: { hospitals: "1" } } }, /a share from 0 to 1/],
    [{ cost: { storage: "goverment" } }, /no option goverment.*government/],
    [{ cost: { storage: undefined } }, /cost.storage: .* found undefined/],
    [{ risk: { fixed_opening: "disposal" } }, /risk has no option fixed_opening/],
    [{ storage: "government" }, /no option storage. It takes cost, risk/],
  ];
  for (const [changes, message] of faults) {
    assert.throws(() => whoPays(plan, changes), { name: "InputError", message });
  }
});

Deno.test("a plan whose terms miss its total is refused", () => {
  assert.throws(() => whoPays({ ...plan, cost: 7000 }), /7000, but .* adds up to 6615/);
  assert.throws(() => whoPays({ ...plan, risk_breakdown: undefined }), /adds up to NaN/);
});
