import assert from "node:assert/strict";
import { join } from "node:path";
import { pathTo } from "../support.ts";

export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - start) / 1000 };
}

export async function output(program, args, cwd?, env?) {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd, env }).output();
  const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  assert.ok(success, `${program} ${args.join(" ")} failed:\n${err}`);
  return { out, err };
}

/** Solves are never kept. */
export const COLD = { MEDWASTE_CACHE: "", NO_COLOR: "1" };

/**
 * A whole `deno run` in the checkout at `root`, with the JSON that it prints as its `result`. One
 * that is stopped after `stopSeconds`, or that `mayDecline` and does, has a `failure` instead.
 */
async function denoRun(args, { root = pathTo(""), stopSeconds, mayDecline = false } = {}) {
  const preload = ["--config", "deno.json", "--preload", pathTo("tests/bench/usage.ts")];
  let isStopped = false;
  const { result: { code, stdout, stderr }, seconds } = await timed(() => {
    const child = new Deno.Command(Deno.execPath(), {
      args: ["run", ...preload, ...args],
      cwd: root,
      env: COLD,
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    const timer = stopSeconds && setTimeout(() => {
      isStopped = true;
      child.kill("SIGKILL");
    }, 1000 * stopSeconds);
    return child.output().finally(() => clearTimeout(timer));
  });
  if (isStopped) return { failure: `over ${stopSeconds} s`, isStopped, seconds: stopSeconds };
  const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  const message = err.match(/^error: (?!Uncaught|unknown).*/m)?.[0];
  if (mayDecline && message && [1, 2].includes(code)) {
    console.error(message);
    return { failure: code === 2 ? "refused" : "no plan", seconds };
  }
  assert.equal(code, 0, `deno run ${args.join(" ")} failed in ${root}:\n${err}`);
  const [, microseconds, kb] = err.match(/CPU µs (\d+), peak kB (\d+)/);
  const result = out ? JSON.parse(out) : undefined;
  return { result, seconds, cpuSeconds: microseconds / 1e6, megabytes: kb / 1000 };
}

/** One of this folder's scripts, as a whole process. */
export const script = (file, args, options?) =>
  denoRun(["-A", pathTo(`tests/bench/${file}`), ...args], options);

/** A whole `medwaste` process, started as the checkout's own task starts it. */
export function command(args, { workers = 1, root = pathTo(""), ...options } = {}) {
  const { tasks } = JSON.parse(Deno.readTextFileSync(join(root, "deno.json")));
  const task = tasks.medwaste.split(" ").slice(2).filter((word) => word !== "--as-task");
  return denoRun([...task, ...args, "--workers", `${workers}`, "--json"], { root, ...options });
}

export const median = (runs, by = "seconds") =>
  runs.toSorted((a, b) => a[by] - b[by])[runs.length >> 1];

/** A `command` on two workers: the median of `repeats` runs. */
export async function medwaste(args, repeats = 1) {
  const runs = [];
  for (let i = 0; i < repeats; i++) runs.push(await command(args, { workers: 2 }));
  return median(runs);
}

const RUNS = Number(Deno.env.get("RUNS") ?? 3);

/**
 * Runs the sides in turn, `RUNS` times, and gives the median of each `by` one of its times. A side
 * runs only once if it fails, or takes longer than `fastSeconds`.
 */
export async function interleaved(sides, { by = "cpuSeconds", fastSeconds = 30 } = {}) {
  const runs = sides.map(() => []);
  for (let round = 0; round < RUNS; round++) {
    for (const [i, side] of sides.entries()) {
      const [first] = runs[i];
      if (!first || !first.failure && first.seconds <= fastSeconds) runs[i].push(await side());
    }
  }
  return runs.map((all) => all.find(({ failure }) => failure) ?? median(all, by));
}

export const PYTHON = Deno.env.get("PYTHON") ?? "python3";

export const PEER_MINUTES = Number(Deno.env.get("PEER_MINUTES") ?? 20);

export async function expectPeer(modules = "pyaugmecon, highspy") {
  await output(PYTHON, ["-c", `import ${modules}`]).catch(() => {
    console.error(
      "The peer needs `pip install -r tests/bench/requirements.txt`. PYTHON names the Python.",
    );
    Deno.exit(2);
  });
}

/**
 * The peer's whole process. It is handed the models ready made, which is in its favour. `settings`
 * hold its `gap`, PyAUGMECON's `options`, and the `seconds` after which it stops with a null result.
 */
export async function peer(problems, settings, folder) {
  const [input, fronts] = [join(folder, "models.json"), join(folder, "fronts.json")];
  Deno.writeTextFileSync(
    input,
    JSON.stringify(
      { problems, ...settings },
      (_, value) => ArrayBuffer.isView(value) ? [...value] : value,
    ),
  );
  const { seconds } = await timed(() =>
    output(PYTHON, [pathTo("tests/bench/peer.py"), input, fronts], folder)
  );
  return { seconds, result: JSON.parse(Deno.readTextFileSync(fronts)) };
}
