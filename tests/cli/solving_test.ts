import assert from "node:assert/strict";
import { assertClose, csvRows, pathTo } from "../support.ts";

/** Runs the task from `tests/cases`, so that every path is relative to where the user stands. */
async function medwaste(line: string) {
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["task", "--quiet", "medwaste", ...line.split(" ")],
    cwd: pathTo("tests/cases"),
    env: { NO_COLOR: "1", INIT_CWD: pathTo("tests/cases") },
  }).output();
  const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  return { code, out, err };
}

Deno.test("estimate gives all 123 cells of the paper's Table 4 within 0.25 kg", async () => {
  const rows = JSON.parse((await medwaste("estimate ../../data/chongqing --json")).out);
  const published = csvRows(pathTo("data/paper/table4.csv"));
  assert.equal(rows.length, 123);
  ["baseline", "west", "northeast"].forEach((name, t) =>
    published.forEach((cells, d) => {
      const { scenario, source, kg } = rows[41 * t + d];
      assert.deepEqual([scenario, source], [name, `D${cells[0]}`]);
      assert.ok(Math.abs(kg - Number(cells[2 + t])) <= 0.25, `${name} ${source} ${kg}`);
    })
  );
});

Deno.test("solve prints a known optimum as JSON, and as text under other rules", async () => {
  const plan = JSON.parse(
    (await medwaste("solve region-41 --scenario west --max-risk 2368560 --json")).out,
  );
  assertClose(plan.cost, 5610347.52, 1e-5);
  const { out } = await medwaste("solve region-41 --scenario west --rules strict");
  assert.match(
    out,
    /Cost: 6,613,47\d\.\d\d yuan a day\nRisk: .*\nEmissions: .*\nLeft untreated: 0\.0 kg/,
  );
});

Deno.test("pareto covers every scenario in order, and relocate each step between them", async () => {
  const fronts = JSON.parse((await medwaste("pareto region-41 --points 3 --json")).out);
  assert.deepEqual(
    fronts.map(({ scenario, points }) => [scenario, points.length]),
    [["baseline", 3], ["west", 3], ["northeast", 3]],
  );
  const steps = JSON.parse(
    (await medwaste("relocate region-41 --point 2 --points 3 --no-moves --json")).out,
  );
  // The case starts without units, so each site buys the most that it ever needs.
  const bought = fronts[0].points[1].sites.reduce(
    (all, _, i) => all + Math.max(...fronts.map(({ points }) => points[1].sites[i].units)),
    0,
  );
  assert.equal(steps.reduce((all, { cost }) => all + cost, 0), bought * 240_000);
  assert.equal(steps.at(-1).to, "northeast");
});

Deno.test("pareto traces every scenario that is named, in the order given", async () => {
  const { out } = await medwaste(
    "pareto region-41 --scenario northeast --scenario west --points 2 --json",
  );
  assert.deepEqual(JSON.parse(out).map(({ scenario }) => scenario), ["northeast", "west"]);
});

Deno.test("relocate shows a small risk, and says when there is nothing to do", async () => {
  const folder = Deno.makeTempDirSync();
  try {
    const write = (name, text) => Deno.writeTextFileSync(`${folder}/${name}`, text);
    write("case.toml", "default_density = 1");
    write("sources.csv", "id,lon,lat,waste_kg\nA,0,0,1");
    write("sites.csv", "id,kind,lon,lat,storage_kg,capacity_kg\nF,fixed,0,0,10,10");
    const { out } = await medwaste(`relocate ${folder}`);
    // One kg treated at a density of 1: 0.0007 × π × 3².
    assert.match(out, / 0\.019792 .*\n\nNo unit is moved or bought\./);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});

Deno.test("bad usage exits 2 and infeasibility 3, with a cause and no stack trace", async () => {
  const expected = [
    ["solve region-41 --scenario wets", 2, /"wets".*west/],
    ["solve region-41 --max-risk 1,000", 2, /--max-risk/],
    ["pareto region-41 --points 1", 2, /--points/],
    ["solve region-41 --scenario west --scenario northeast", 2, /only one, and "west"/],
    ["estimate region-41 --scenario west --scenario northeast", 2, /only one, and "west"/],
    ["solve nowhere", 2, /nowhere/],
    ["slove region-41", 2, /Did you mean solve/],
    ["solve region-41 --max-risk 5 --json", 3, /least risk reachable is 358,891\.5/],
  ];
  await Promise.all(expected.map(async ([line, status, cause]) => {
    const { code, out, err } = await medwaste(line);
    assert.deepEqual([code, out], [status, ""], line);
    assert.match(err, cause);
    assert.doesNotMatch(err, /^\s+at /m);
  }));
});

Deno.test("any measure can be minimised, limited and traded, and one's own come from a file", async () => {
  const file = `${Deno.makeTempDirSync()}/own.ts`;
  Deno.writeTextFileSync(
    file,
    "export const measures = { mobile_kg: { treat: (s) => +(s.kind === 'mobile') } };",
  );
  const json = async (line) =>
    JSON.parse((await medwaste(`${line} --measures ${file} --json`)).out);
  const plan = await json("solve region-41 --minimize emissions --limit mobile_kg=1000");
  assertClose(plan.measures.mobile_kg, 1000, 1e-7);
  const [front] = await json(
    "pareto region-41 --scenario west --objectives risk,cost,mobile_kg --points 4",
  );
  const risks = front.points.map(({ risk }) => risk);
  assert.deepEqual(risks, risks.toSorted((a, b) => a - b));
  assert.equal(risks.length, 4);
  for (
    const flags of [
      "--limit co2=1",
      "--limit risk",
      "--limit risk=1 --limit risk=2",
      "--minimize co2",
    ]
  ) {
    assert.equal((await medwaste(`solve region-41 ${flags}`)).code, 2, flags);
  }
});
