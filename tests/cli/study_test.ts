import assert from "node:assert/strict";
import { sbatchOption, valuesIn } from "../../lib/cli/study.ts";
import { assertClose, pathTo } from "../support.ts";

async function medwaste(line: string) {
  const [command, ...options] = line.split(" ");
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "-A",
      pathTo("lib/cli/main.ts"),
      command,
      pathTo("tests/cases/region-41"),
      ...options,
    ],
    env: { NO_COLOR: "1" },
  }).output();
  const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  return { code, out, err };
}

Deno.test("sweep prints a row for each combination, with a known optimum among them", async () => {
  const { out } = await medwaste(
    "sweep --vary rules=paper,strict --vary scenario=baseline,west --json",
  );
  const rows = JSON.parse(out);
  assert.deepEqual(
    rows.map(({ rules, scenario }) => `${rules} ${scenario}`),
    ["paper baseline", "paper west", "strict baseline", "strict west"],
  );
  assertClose(rows[3].cost, 6613475, 1e-5);
});

Deno.test("sensitivity finds that what a day's plan does not use has no effect", async () => {
  const line =
    "sensitivity --vary fixed.cost_per_kg=log:1..4 --vary mobile.unit_price=1..2 --samples 2";
  const { indices, solves, runs } = JSON.parse((await medwaste(`${line} --json --runs`)).out);
  assert.deepEqual([solves, runs.length], [8, 8]);
  assert.deepEqual(indices.slice(0, 2).map(({ measure, total }) => [measure, total > 0]), [
    ["cost", true],
    ["cost", false],
  ]);
  assert.match((await medwaste(line)).out, /cost +mobile.unit_price +0.00 +0.00 to 0.00 +0.00/);
});

Deno.test("options that would be misread or ignored are refused", async () => {
  for (
    const [line, message] of [
      ["sweep --vary time_limit_hours=24..48", /takes a list/],
      ["sweep --vary rules=paper --vary rules=strict", /varied already/],
      ["sweep --vary rules=paper --rules strict", /not both/],
      ["sweep --vary rules=paper --tasks 3", /need --slurm/],
      ["sensitivity --vary time_limit_hours=1...5", /expected low..high/],
      ["sensitivity --vary fixed.cost_per_kg=1-2", /fixed.cost_per_kg: expected low..high/],
      ["sensitivity --vary fixed.cost_per_kg=1:2", /fixed.cost_per_kg: expected low..high/],
      ["sensitivity --vary fixed.cost_per_k=1:2", /Did you mean .*cost_per_kg/],
      ["sweep --vary fixed.cost_per_kg=1-2", /fixed.cost_per_kg: expected a list/],
    ]
  ) {
    const { code, err } = await medwaste(line);
    assert.match(err, message);
    assert.equal(code, 2);
  }
});

Deno.test("lists and sbatch's options are split as they were meant", () => {
  const region = { scenarios: [{ name: "2020" }, { name: "wet, cold" }] };
  assert.deepEqual(valuesIn(region, "scenario", "wet, cold,2020"), ["wet, cold", "2020"]);
  assert.deepEqual(valuesIn(region, "time_limit_hours", "0.5, 1e2,x"), [0.5, 100, "x"]);
  assert.throws(() => valuesIn(region, "mobile.unit_capacity_kg", "1,500,2,000"), /not 1,000/);
  assert.deepEqual(
    sbatchOption(`-p main --comment="it's $HOME"`, ["-c2"]),
    ["-c2", "-p", "main", "--comment=it's $HOME"],
  );
  assert.throws(() => sbatchOption("--comment='a"), /left open/);
});

Deno.test("the text says what was minimised and limited, and how many samples were left", async () => {
  const [swept, drawn] = await Promise.all([
    medwaste("sweep --vary rules=paper --minimize risk --limit cost=1e9"),
    medwaste("sensitivity --vary fixed.cost_per_kg=1..2 --samples 2 --limit cost=1"),
  ]);
  assert.match(swept.out, /Each plan has the least risk, with cost at most 1,000,000,000/);
  assert.match(drawn.out, /least cost, with cost at most 1 [^]*interval +Samples\n[^]*- +0\n/);
});
