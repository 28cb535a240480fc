import assert from "node:assert/strict";
import { exportMilp, Milp, minimize, sum, times } from "../../lib/solver/mod.ts";

Deno.test("a family is named only on demand, and the lists of names keep up with the model", () => {
  const milp = new Milp();
  let asked = 0;
  const name = (k) => (asked++, `x[${k}]`);
  milp.continuous("first");
  const xs = [0, 1, 2].map(() => milp.continuous(name));
  assert.equal(asked, 0);
  assert.deepEqual([milp.columnCount, milp.columnName(2), asked], [4, "x[1]", 1]);
  const names = milp.columnNames;
  milp.continuous(name);
  milp.binary("last");
  assert.deepEqual(names, ["first", "x[0]", "x[1]", "x[2]", "x[3]", "last"]);

  const row = (k) => `row[${k}]`;
  milp.atMost(row, xs[0], 1);
  assert.throws(() => milp.atMost(row, times(NaN, xs[1]), 1), /row\[1\]: .* for x\[1\],/);
  milp.atMost(row, xs[2], 1);
  assert.deepEqual(milp.rowNames, ["row[0]", "row[1]"]);
});

Deno.test("each fault of a row or an objective says once what it is about", () => {
  const milp = new Milp();
  const [x, stranger] = [milp.continuous("x"), new Milp().continuous("y")];
  for (const left of [stranger, times(NaN, x), sum(x, Infinity), "x", undefined]) {
    // This name is also how most of the messages begin.
    assert.throws(() => milp.atMost("e", left, 1), { message: /^e: (expected|found) / });
    assert.throws(() => milp.compile([left]), { message: /^an objective: (expected|found) / });
  }
  assert.throws(() => milp.atMost("r", x, 1, { lasy: true }), /The row r has no option lasy/);
  assert.throws(() => milp.atMost("r", x, 1, true), /The row r: expected an object/);
  assert.throws(() => milp.integer("n", { max: 1 }), /The variable n has no option max/);
  assert.throws(() => milp.integer("n", null), /The variable n: expected an object/);
});

Deno.test("a large model can grow after a solve, and no snapshot of it changes", async () => {
  const milp = new Milp();
  const xs = Array.from({ length: 150_000 }, () => milp.continuous("x"));
  const cost = sum(xs.map((x, j) => times(1 + j, x)));
  milp.atLeast("some", sum(xs), 5);
  const [shared, copy] = [milp.compile([cost], "shared"), milp.compile([cost])];
  assert.deepEqual((await minimize(milp, cost)).objectives, [5]);

  assert.throws(() => milp.atMost("bad", sum(xs[0], NaN), 1));
  milp.atMost("first", xs[0], 2);
  assert.deepEqual(shared, copy);
  copy.rows.values.fill(0);
  copy.upper.fill(0);
  assert.deepEqual((await minimize(milp, cost)).objectives, [2 + 3 * 2]);
});

Deno.test("a model whose text would not fit in a string is refused", () => {
  const milp = new Milp();
  const all = sum(Array.from({ length: 1000 }, () => milp.continuous("x")));
  for (let row = 0; row < 10_000; row++) milp.atMost("row", all, 1);
  assert.throws(() => exportMilp(milp, all, "lp"), /too large to export: it has 10,001,000 /);
});
