import assert from "node:assert/strict";
import { join } from "node:path";
import { pathTo } from "../support.ts";

export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - start) / 1000 };
}

export async function output(program, args, cwd?) {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd }).output();
  const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  assert.ok(success, `${program} ${args.join(" ")} failed:\n${err}`);
  return { out, err };
}

/** A whole `medwaste` process on two workers: the median of `repeats` runs. */
export async function medwaste(args, repeats = 1) {
  const { tasks } = JSON.parse(Deno.readTextFileSync(pathTo("deno.json")));
  const deno = tasks.medwaste.split(" ").slice(1).toSpliced(
    1,
    0,
    "--preload",
    "./tests/bench/peak_memory.ts",
  );
  const runs = [];
  for (let i = 0; i < repeats; i++) {
    const { result: { out, err }, seconds } = await timed(() =>
      output(Deno.execPath(), [...deno, ...args, "--workers", "2", "--json"], pathTo(""))
    );
    runs.push({
      result: JSON.parse(out),
      seconds,
      megabytes: err.match(/peak kB (\d+)/)[1] / 1000,
    });
  }
  return runs.sort((a, b) => a.seconds - b.seconds)[repeats >> 1];
}

/** A whole process that finds the complete front of a published knapsack. */
export async function completeFrontOf(name) {
  const args = ["run", "-A", "tests/bench/complete_front.ts", name];
  const { result, seconds } = await timed(() => output(Deno.execPath(), args, pathTo("")));
  return { seconds, result: JSON.parse(result.out) };
}

export const PYTHON = Deno.env.get("PYTHON") ?? "python3";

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
