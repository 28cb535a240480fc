// Needs Python with Jupyter's client: the one that PYTHON names, or else python3 on PATH.
import assert from "node:assert/strict";
import { writeKernelSpec } from "../../lib/publish/run/kernel_spec.ts";
import { pathTo } from "../support.ts";

const SET_UP = `import * as medwaste from "./lib/mod.ts";
  import { marketSplit } from "./tests/solver/knapsack.ts";
  const hard = marketSplit();
  const endless = (nodeBudget) => medwaste.minimize(hard.milp, hard.objective, { nodeBudget });
  const region = await medwaste.loadCase("data/chongqing");
  const prices = (length) => ({ "mobile.daily_cost": Array.from({ length }, (_, i) => i) });
  const kept = 41;`;

/** Shows that a variable is still there, and that the kernel solves. */
const ALIVE = {
  code:
    "kept + (await medwaste.minimize(hard.milp, hard.objective, { relax: true })).objectives[0]",
};

// Workers that were left running would use the processor in every one of these seconds.
const QUIET = `let busy = Infinity;
  for (let i = 0; i < 20 && busy > 50_000; i++) {
    const before = process.cpuUsage().user;
    await new Promise((resolve) => setTimeout(resolve, 1000));
    busy = process.cpuUsage().user - before;
  }
  busy <= 50_000`;

async function run(cells) {
  writeKernelSpec(pathTo(".cache/jupyter"));
  const all = JSON.stringify([{ code: SET_UP }, ...cells]);
  const { success, stdout, stderr } = await new Deno.Command(Deno.env.get("PYTHON") ?? "python3", {
    args: [pathTo("tests/system/jupyter_interrupt.py"), pathTo(""), all],
    env: { JUPYTER_PATH: pathTo(".cache/jupyter"), NO_COLOR: "1", MEDWASTE_CACHE: "" },
  }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  const [setUp, ...outputs] = JSON.parse(new TextDecoder().decode(stdout));
  assert.equal(textOf(setUp, "error"), undefined);
  return outputs;
}

const textOf = (messages, type) => messages.find((message) => message.type === type)?.text;
const barOf = (messages) => messages.filter((message) => message.display_id);

const STOPS = {
  "when idle": { code: "0", stopAt: "idle" },
  "twice when idle": { code: "0", stopAt: "idle", presses: 2 },
  "before the first solve has begun": {
    code:
      `console.log("go"); for (const end = Date.now() + 1000; Date.now() < end;); await endless();`,
    stopAt: "go",
  },
  "at the start of a solve": { code: `console.log("go"); await endless();`, stopAt: "go" },
  "twice in a row, in both kinds of search": {
    code: "await Promise.all([0, 1e9].map(endless))",
    stopAt: "0 of 2 calls, 2 s",
    presses: 2,
  },
  "in a sweep": { code: "await medwaste.sweep(region, prices(5000))", stopAt: "[1-9] of 5,000" },
  "in prepare": {
    code: "await medwaste.prepare(region, { draw: { count: 20 } })",
    stopAt: "[1-9] of 62 steps",
  },
  "in a loop that mostly shows": {
    code: `console.log("go"); for (;;) await medwaste.show(kept);`,
    stopAt: "41",
  },
};

Deno.test("Stop cancels, and a variable survives", async (test) => {
  const cells = Object.values(STOPS).flatMap((cell) => [cell, ALIVE]);
  const outputs = await run([...cells, { code: QUIET }]);
  for (const [i, [name, { stopAt }]] of Object.entries(STOPS).entries()) {
    await test.step(name, () => {
      const [stopped, after] = outputs.slice(2 * i);
      if (stopAt !== "idle") assert.match(textOf(stopped, "error"), /cancelled/);
      assert.equal(textOf(after, "execute_result"), "42");
      if (!stopAt.includes(" of ")) return;
      const bar = barOf(stopped);
      const counts = bar.map(({ text }) => text.match(/([\d,]+) of ([\d,]+)/));
      assert.equal(new Set(bar.map(({ display_id }) => display_id)).size, 1);
      assert.equal(new Set(counts.map(([, , total]) => total)).size, 1);
      assert.match(bar.at(-1).text, /^Cancelled/);
      assert.notEqual(counts.at(-1)[1], counts.at(-1)[2]);
    });
  }
  assert.equal(textOf(outputs.at(-1), "execute_result"), "true");
});

Deno.test("bare results show as summaries, and a loop has one bar, which then goes", async () => {
  const [region, plans, shown, loop] = await run([
    "region",
    `[await medwaste.solvePlan(region, "west")]`,
    "await medwaste.show(medwaste.caseTables(region).sources.sort('id'))",
    "for (const end = Date.now() + 2000; Date.now() < end;) await medwaste.solvePlan(region);",
  ].map((code) => ({ code })));
  assert.match(textOf(region, "execute_result"), /^Case: Chongqing\nSources: 41/);
  assert.match(textOf(plans, "execute_result"), /^1 plan\n/);
  assert.match(textOf(shown, "display_data"), /Not shown: 16 of 41 rows/);
  assert.equal(new Set(barOf(loop).map(({ display_id }) => display_id)).size, 1);
  assert.equal(barOf(loop).at(-1).text, "");
});

Deno.test("Ctrl-C says how far a command came, and ends it with status 130", async () => {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "lib/cli/main.ts", "pareto", "data/chongqing", "--points", "10000"],
    cwd: pathTo(""),
    stdout: "null",
    stderr: "piped",
  }).spawn();
  let log = "";
  for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
    if (!log.includes("Frontier") && text.includes("Frontier")) child.kill("SIGINT");
    log += text;
  }
  assert.equal((await child.status).code, 130);
  assert.match(log, /^Cancelled\. Frontier: [\d,]{1,5} of 30,000 points/m);
});
