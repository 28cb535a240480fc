// Needs Python with Jupyter's client: the one that PYTHON names, or else python3 on PATH.
import assert from "node:assert/strict";
import { writeKernelSpec } from "../../lib/publish/run/kernel_spec.ts";
import { pathTo } from "../support.ts";

const CELLS = [
  `import { minimize } from "./lib/solver/mod.ts";
   import { marketSplit } from "./tests/solver/knapsack.ts";
   import process from "node:process";
   const hard = marketSplit();
   console.log("done");`,
  `console.log("started");
   await Promise.all([0, 1e9].map((nodeBudget) => minimize(hard.milp, hard.objective, { nodeBudget })));`,
  // Workers that were left running would use the processor in every one of these seconds.
  `let busy = Infinity;
   for (let i = 0; i < 20 && busy > 50_000; i++) {
     const before = process.cpuUsage().user;
     await new Promise((resolve) => setTimeout(resolve, 1000));
     busy = process.cpuUsage().user - before;
   }
   const { objectives } = await minimize(hard.milp, hard.objective, { relax: true });
   console.log(busy > 50_000 ? "busy" : "quiet", objectives[0], "done");`,
];

Deno.test("Jupyter's Stop button ends the workers, and the kernel solves again afterwards", async () => {
  writeKernelSpec(pathTo(".cache/jupyter"));
  const { success, stdout, stderr } = await new Deno.Command(Deno.env.get("PYTHON") ?? "python3", {
    args: [pathTo("tests/system/jupyter_interrupt.py"), pathTo(""), ...CELLS],
    env: { JUPYTER_PATH: pathTo(".cache/jupyter"), NO_COLOR: "1" },
  }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  const [, stopped, after] = JSON.parse(new TextDecoder().decode(stdout));
  assert.match(stopped, /cancelled/);
  assert.equal(after.trim(), "quiet 1 done");
});
