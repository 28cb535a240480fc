/** Against a real one-node cluster. It needs root, and Debian's Slurm and munge: see .ci/run. */
import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { pathTo } from "../support.ts";

async function until(test, what) {
  for (let i = 0; i < 1200; i++, await setTimeout(100)) if (test()) return;
  assert.fail(`Gave up waiting until ${what}.`);
}

/** Runs `test` beside a cluster, in a folder whose name a shell or Slurm could take for code. */
function onCluster(name, maxArraySize, test) {
  Deno.test(name, async () => {
    const holder = new Deno.Command(pathTo("tests/system/with-slurm"), {
      args: ["sh", "-c", 'echo "$SLURM_CONF"; read -r _'],
      env: { MAX_ARRAY_SIZE: `${maxArraySize}` },
      stdin: "piped",
      stdout: "piped",
    }).spawn();
    const scratch = Deno.makeTempDirSync();
    const children = [];
    try {
      const reader = holder.stdout.getReader();
      const env = { SLURM_CONF: new TextDecoder().decode((await reader.read()).value).trim() };
      await reader.cancel();
      assert.ok(env.SLURM_CONF, "The cluster did not start.");
      const cwd = `${scratch}/it's "100%" %j %3a $HOME $(touch hit) \`touch hit\`; 区`;
      Deno.mkdirSync(cwd);
      // While the file `hold` exists, a task stops at its first cell with a price of 3.
      Deno.writeTextFileSync(
        `${cwd}/my $measures.ts`,
        `import { existsSync } from "node:fs";
        import { isMainThread } from "node:worker_threads";
        import { sum } from "${pathToFileURL(pathTo("lib/mod.ts"))}";
        const task = Deno.env.get("SLURM_ARRAY_TASK_ID");
        export const measures = { treated: ({ treatedKg }) => sum([...treatedKg.values()]), km: {
          haul: ({ km }, region) => {
            while (task && !isMainThread && region.fixed.costPerKg === 3 && existsSync("hold")) {
              Deno.writeTextFileSync("held", task);
              Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
            }
            return km;
          },
        } };`,
      );
      const slurm = (command, ...args) =>
        new TextDecoder().decode(new Deno.Command(command, { args, env }).outputSync().stdout)
          .trim();
      const start = (...args) => {
        const child = new Deno.Command(Deno.execPath(), {
          args: [
            "run",
            "-A",
            "--config",
            pathTo("deno.json"),
            pathTo("lib/cli/main.ts"),
            ...args,
            "--json",
          ],
          cwd,
          env: { ...env, NO_COLOR: "1", SQUEUE_PARTITION: "another" },
          stdout: "piped",
          stderr: "piped",
        }).spawn();
        const ended = child.output().then(({ code, stdout, stderr }) => {
          children.splice(children.indexOf(child), 1);
          const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
          return { code, out, err };
        });
        children.push(child);
        return Object.assign(ended, { kill: (signal) => child.kill(signal) });
      };
      await test({ cwd, slurm, start });
      assert.ok(!existsSync(`${cwd}/hit`));
    } finally {
      for (const child of children) child.kill("SIGKILL");
      await holder.stdin.close();
      await holder.status;
      Deno.removeSync(scratch, { recursive: true });
    }
  });
}

const CASE = [pathTo("data/chongqing"), "--scenario", "west"];
const SWEEP = ["sweep", ...CASE, "--rules", "strict", "--measures", "my $measures.ts"]
  .concat("--vary", "mobile.unit_capacity_kg=10,1500", "--vary", "fixed.cost_per_kg=1,2,3");
const KEPT = [...SWEEP, "--out", "out", "--slurm"];

function assertSame({ code, out, err }, local) {
  assert.equal(code, 0, err);
  assert.equal(local.code, 0, local.err);
  assert.equal(out, local.out);
}

async function held(cwd, begin) {
  Deno.writeTextFileSync(`${cwd}/hold`, "");
  if (existsSync(`${cwd}/held`)) Deno.removeSync(`${cwd}/held`);
  const running = begin();
  await until(() => existsSync(`${cwd}/held`), "a task is held");
  return { running };
}

onCluster(
  "a killed task is named, and alone run again, for the local rows",
  3,
  async ({ cwd, slurm, start }) => {
    const local = await start(...SWEEP);
    assert.deepEqual(
      new Set(JSON.parse(local.out).map(({ status }) => status)),
      new Set(["infeasible", "optimal"]),
    );
    const options = ["--sbatch", "--time=7 --comment='a $b'"];
    const { running } = await held(cwd, () => start(...KEPT, ...options));
    assert.equal(slurm("squeue", "-h", "--jobs=1_2", "--format=%l %k"), "7:00 a $b");
    slurm("scancel", "1_2");
    const { code, out, err } = await running;
    assert.deepEqual([code, out], [1, ""]);
    assert.match(
      err,
      /Slurm job 1: 3 tasks for 6 of 6 shares[^]*1 of 3 Slurm tasks did not finish/,
    );
    const [, log] = err.match(/1_2 \(CANCELLED\): (.*)/);
    assert.match(Deno.readTextFileSync(log), /on 1 core\.[^]*CANCELLED/);

    Deno.removeSync(`${cwd}/hold`);
    const again = await start(...KEPT, "--sbatch", "--cpus-per-task=2");
    assertSame(again, local);
    assert.match(again.err, /2 tasks for 2 of 6 shares/);
    const last = readdirSync(`${cwd}/out/slurm`).sort().at(-1);
    assert.match(Deno.readTextFileSync(`${cwd}/out/slurm/${last}/task-0.log`), /on 2 cores/);
    const done = await start(...KEPT);
    assertSame(done, local);
    assert.doesNotMatch(done.err, /Slurm job/);
  },
);

onCluster(
  "Ctrl-C cancels the job, and one that was left running is waited for",
  1001,
  async ({ cwd, slurm, start }) => {
    const first = await held(cwd, () => start(...KEPT, "--tasks", "1"));
    first.running.kill("SIGINT");
    const { code, err } = await first.running;
    assert.equal(code, 130);
    assert.match(err, /Slurm job 1 is cancelled/);
    await until(() => slurm("squeue", "-h") === "", "the queue is empty");

    const second = await held(cwd, () => start(...KEPT, "--tasks", "1"));
    second.running.kill("SIGKILL");
    await second.running;
    const third = start(...KEPT);
    const local = await start(...SWEEP);
    Deno.removeSync(`${cwd}/hold`);
    assertSame(await third, local);
    assert.equal(readdirSync(`${cwd}/out/slurm`).length, 2);
  },
);

onCluster(
  "sensitivity gives the local result without arrays, after a refusal",
  0,
  async ({ start }) => {
    const study = [
      "sensitivity",
      ...CASE,
      "--vary",
      "time_limit_hours=24..72",
      "--samples",
      "4",
      "--runs",
    ];
    const kept = [...study, "--slurm", "--out", "back\\slash\nline"];
    const refused = await start(...kept, "--sbatch", "-p nowhere");
    assert.match(refused.err, /sbatch failed: .*invalid partition/);
    assert.equal(refused.code, 2);
    assertSame(await start(...kept, "--sbatch", "--export=NONE"), await start(...study));
  },
);
