import assert from "node:assert/strict";
import * as medwaste from "../lib/mod.ts";
import { pathTo } from "./support.ts";

Deno.test("the manual names every export", () => {
  const manual = Deno.readTextFileSync(pathTo("docs/api.md"));
  const missing = Object.keys(medwaste).filter((name) =>
    !new RegExp(`\`${name}[\`(]`).test(manual)
  );
  assert.deepEqual(missing, []);
});
