import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { sensitivity } from "../../lib/analysis/sensitivity/sensitivity.ts";
import { arrayLimit } from "../../lib/analysis/slurm/client.ts";
import { sweep } from "../../lib/analysis/sweep.ts";
import { withSettings } from "../../lib/case/mod.ts";
import { compromisePlan } from "../../lib/model/mod.ts";
import { configureSolver } from "../../lib/solver/mod.ts";
import { PRICE, town } from "./town.ts";

const prices = Array.from({ length: 20 }, (_, i) => i + 1);
const grid = { scenario: ["baseline", "surge"], [PRICE]: prices };

function withFolder(name, test) {
  Deno.test(name, async () => {
    const home = Deno.makeTempDirSync();
    try {
      await test(`${home}/out`, home);
    } finally {
      configureSolver({ progress: false });
      Deno.removeSync(home, { recursive: true });
    }
  });
}

const inodes = (out) =>
  new Map(
    readdirSync(`${out}/shares`).map((name) => [name, Deno.statSync(`${out}/shares/${name}`).ino]),
  );

withFolder("a stopped sweep goes on, solving only what is missing or damaged", async (out) => {
  const whole = (await sweep(town, grid)).toRecords();
  const stop = new AbortController();
  configureSolver({ progress: (done) => done >= 12 && stop.abort(new Error("stop")) });
  await assert.rejects(sweep(town, grid, { out, signal: stop.signal }), /stop/);
  configureSolver({ progress: false });
  const before = inodes(out);
  assert.ok(before.size >= 3 && before.size < 20, `${before.size}`);
  const [damaged, ...sound] = before.keys();
  const path = `${out}/shares/${damaged}`;
  Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replace(/"cost":\d/, '"cost":77'));
  assert.deepEqual((await sweep(town, grid, { out })).toRecords(), whole);
  for (const share of sound) assert.equal(inodes(out).get(share), before.get(share));

  let solves = 0;
  configureSolver({ progress: () => solves++ });
  Deno.renameSync(out, `${out} moved`);
  assert.deepEqual((await sweep(town, grid, { out: `${out} moved` })).toRecords(), whole);
  assert.equal(solves, 0);
});

withFolder("a resumed sensitivity run gives the same numbers", async (out) => {
  const run = async (options) => {
    const result = await sensitivity(town, { [PRICE]: [0, 1], rules: ["paper", "strict"] }, {
      samples: 8,
      ...options,
    });
    return [result.indices, result.spread, result.sites, result.runs].map((one) => one.toRecords());
  };
  const whole = await run({});
  assert.deepEqual(await run({ out }), whole);
  Deno.removeSync(`${out}/shares/3`);
  assert.deepEqual(await run({ out }), whole);
  await assert.rejects(run({ out, seed: 2 }), /differs in the samples or the seed\./);
});

withFolder("another study's folder is refused, with what differs, and left alone", async (out) => {
  const few = { [PRICE]: [1, 2], rules: "paper" };
  await sweep(town, few, { out });
  const before = inodes(out);
  const heavier = { ...town, sources: [{ ...town.sources[0], wasteKg: 101 }] };
  for (
    const [region, parameters, options, part] of [
      [heavier, few, {}, "the case's data or settings"],
      [withSettings(town, { "fixed.daily_cost": 1 }), few, {}, "the case's data or settings"],
      [town, { ...few, [PRICE]: [1, 3] }, {}, "what is varied"],
      [town, { rules: "paper", [PRICE]: [1, 2] }, {}, "what is varied"],
      [town, few, { gap: 0.01 }, "the options of the solves"],
      [town, few, { limits: { risk: 1e9 } }, "the options of the solves"],
      [town, few, { plan: compromisePlan }, "the options of the solves"],
    ]
  ) {
    await assert.rejects(
      sweep(region, parameters, { ...options, out }),
      RegExp(`differs in ${part}\\.`),
    );
  }
  assert.deepEqual(inodes(out), before);
  await assert.rejects(sweep(town, few, { out: `${out}/shares` }), /has files in it/);
  await assert.rejects(sweep(town, few, { out: `${out}/study.json` }), /cannot be kept in/);
});

withFolder(
  "a share from another study is solved again, and other code adds nothing",
  async (out) => {
    await sweep(town, { [PRICE]: [1] }, { out });
    await sweep(town, { [PRICE]: [2] }, { out: `${out}2` });
    Deno.copyFileSync(`${out}2/shares/0`, `${out}/shares/0`);
    assert.equal((await sweep(town, { [PRICE]: [1] }, { out })).toRecords()[0].cost, 1190);
    const manifest = JSON.parse(Deno.readTextFileSync(`${out}/study.json`));
    Deno.writeTextFileSync(`${out}/study.json`, JSON.stringify({ ...manifest, code: "older" }));
    await assert.rejects(sweep(town, { [PRICE]: [1] }, { out }), /another version of medwaste/);
  },
);

withFolder("a change in the measures file, or in what it reads, is seen", async (out, home) => {
  const [measuresFile, data] = [`${home}/measures.ts`, `${home}/toll.txt`];
  const write = (times) =>
    Deno.writeTextFileSync(
      measuresFile,
      `const toll = Number(Deno.readTextFileSync(${JSON.stringify(data)}));
       export const measures = { toll: { haul: ({ km }) => ${times} * toll * km } };`,
    );
  const toll = async (out?) => (await sweep(town, {}, { measuresFile, out })).toRecords()[0].toll;
  Deno.writeTextFileSync(data, "2");
  write(1);
  assert.equal(await toll(out), 2000);
  Deno.writeTextFileSync(data, "3");
  await assert.rejects(toll(out), /differs in what the measures file reads or imports\./);
  write(2);
  await assert.rejects(toll(out), /differs in the measures file\./);
  assert.equal(await toll(), 6000);
});

withFolder("a mistake claims no folder", async (out) => {
  for (
    const [options, message] of [
      [{ out, minimize: "cots" }, /minimize/],
      [{ out, measures: { km: { haul: ({ km }) => km } } }, /measuresFile/],
      [{ slurm: true }, /--out/],
      [{ out, slurm: { sbatch: ["--arr=1-3"] } }, /cannot be given --arr/],
      [{ out, slurm: { sbatch: ["-o", "x"] } }, /cannot be given -o/],
      [{ out, slurm: { task: 3 } }, /no option task/],
    ]
  ) await assert.rejects(sweep(town, grid, options), message);
  assert.ok(!existsSync(out));
});

Deno.test("an array is within both of Slurm's limits", () => {
  const size = "MaxArraySize            = 5000\n";
  assert.equal(arrayLimit(size), 5000);
  assert.equal(arrayLimit(`${size}SchedulerParameters     = defer,max_array_tasks=300\n`), 300);
});
