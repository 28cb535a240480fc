import assert from "node:assert/strict";
import { amount, counted, listed, magnitude, significant } from "../../lib/core/format.ts";
import { shorten, textWidth, wrap } from "../../lib/figures/text.ts";

Deno.test("amounts have separators, and a rounded zero has no sign", () => {
  assert.equal(amount(1234567.891, 1), "1,234,567.9");
  assert.equal(amount(-1234), "-1,234");
  assert.equal(amount(-0.004, 2), "0.00");
});

Deno.test("significant digits hold from very small to very large numbers", () => {
  const values = [0, 0.1 + 0.2, 0.0012345, 999.6, -1234567, 1.234e-9, 2.5e21];
  assert.deepEqual(
    values.map((value) => significant(value)),
    ["0", "0.3", "0.00123", "1,000", "-1,230,000", "1.23e-9", "2.5e+21"],
  );
});

Deno.test("an axis's magnitude is named in words or as a power of ten", () => {
  assert.deepEqual(magnitude([0, 9999]), { divisor: 1, word: "" });
  assert.deepEqual(magnitude([5, -2.5e6]), { divisor: 1e6, word: "million" });
  assert.deepEqual(magnitude([3e-8]), { divisor: 1e-9, word: "10⁻⁹" });
  assert.deepEqual(magnitude([]), { divisor: 1, word: "" });
});

Deno.test("counts and lists read as English", () => {
  assert.deepEqual([counted(1, "unit"), counted(1200, "unit")], ["1 unit", "1,200 units"]);
  assert.equal(listed(["a"]), "a");
  assert.equal(listed(["a", "b", "c"]), "a, b and c");
  assert.equal(listed(["a", "b", "c", "d"], 2), "a, b and 2 more");
});

Deno.test("a Chinese character is one em wide, and Latin text is as wide as in Helvetica", () => {
  assert.equal(textWidth("重庆市", 10), 30);
  // H, e, l, l and o are 722, 556, 222, 222 and 556 thousandths of an em.
  assert.ok(Math.abs(textWidth("Hello", 10) - 22.78) < 0.1);
});

Deno.test("wrapping loses no text, with or without spaces, and shortening marks its cut", () => {
  assert.deepEqual(wrap("重庆医科大学附属", 30, 10), ["重庆医", "科大学", "附属"]);
  assert.deepEqual(wrap("Hello Hello Hello", 50, 10), ["Hello Hello", "Hello"]);
  assert.equal(shorten("重庆医科大学", 40, 10), "重庆医…");
  assert.equal(shorten("重庆", 40, 10), "重庆");
});
