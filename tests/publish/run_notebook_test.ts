import assert from "node:assert/strict";
import { copyFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { runNotebooks } from "../../lib/publish/build.ts";
import { runNotebook } from "../../lib/publish/run/run_notebook.ts";
import { notebook, project } from "./fixtures.ts";

async function run(sources, options) {
  using folder = project({ "01-a.ipynb": notebook(...sources) });
  return await runNotebook(join(folder.path, "01-a.ipynb"), options);
}

const assertGone = (pid) => assert.throws(() => process.kill(Number(pid), 0), /ESRCH/);

Deno.test("cells share one kernel, keep all their outputs, and leave no process behind", async () => {
  const progress = [];
  const cells = await run([
    "const a: number = Number(Deno.env.get('A'));\nDeno.pid",
    "for (let i = 0; i < 600; i++) console.log(a + i)",
    `await Deno.jupyter.broadcast("update_display_data",
      { data: { "text/plain": "3 of 4" }, metadata: {}, transient: { display_id: "p" } })`,
    "setTimeout(() => console.log('late'), 5); undefined",
  ], { env: { A: "1" }, onProgress: (text) => progress.push(text) });
  // The kernel gives printed text to whichever cell is running when it gets round to sending it.
  const printed = cells.flatMap((cell) => cell.outputs).map(({ content }) => content.text ?? "");
  assert.equal(
    printed.join(""),
    [...Array(600).keys()].map((i) => `${i + 1}\n`).join("") + "late\n",
  );
  assert.deepEqual(progress, ["3 of 4"]);
  assertGone(cells[0].outputs[0].content.data["text/plain"]);
});

Deno.test("a cell that throws, forgets to await a failure, or kills the kernel is named", async () => {
  await Promise.all([
    assert.rejects(
      run(["1", "// Solve\nthrow new RangeError('too far')", "2"]),
      /01-a\.ipynb, cell 3 \(\/\/ Solve\) failed:\nRangeError: too far/,
    ),
    assert.rejects(run(["void Promise.reject(new Error('lost'))"]), /cell 2 [^]*Not awaited.*lost/),
    assert.rejects(run(["Deno.exit(7)"]), /cell 2 [^]*kernel died \(status 7\)/),
  ]);
});

Deno.test("aborting ends a kernel that is stuck", async () => {
  const controller = new AbortController();
  let pid;
  const onWarning = (text) => {
    pid = text;
    controller.abort(new Error("Enough."));
  };
  const stuck = "console.error(Deno.pid); await new Promise((done) => setTimeout(done, 1e6))";
  await assert.rejects(run([stuck], { signal: controller.signal, onWarning }), /Enough/);
  assertGone(pid);
});

Deno.test("a build drops what is no longer saved, and a failed one puts everything back", async () => {
  using folder = project();
  for (const name of ["deno.json", "deno.lock"]) {
    copyFileSync(join(import.meta.dirname, "../..", name), join(folder.path, name));
  }
  const lib = JSON.stringify(import.meta.resolve("../../lib/publish/mod.ts"));
  const saving = (name) =>
    `const ${name} = await (await import(${lib})).openReport(".", "${name}");
     await ${name}.saveText("${name}", Deno.env.get("MEDWASTE_CACHE"));
     await ${name}.saveNumbers({ n: 1 });`;
  const build = (...cells) => {
    folder.write({ "01-a.ipynb": notebook(...cells) });
    return runNotebooks(folder.path, [join(folder.path, "01-a.ipynb")], { cacheDir: "cache" });
  };
  const saved = () =>
    ["old", "fresh"].filter((name) => existsSync(join(folder.path, `_generated/${name}.md`)));

  await build(saving("old"));
  assert.equal(folder.read("_generated/old.md"), "cache\n");
  await assert.rejects(build(saving("fresh"), saving("fresh")), /has the namespace "fresh"/);
  assert.deepEqual([saved(), folder.read("_variables.yml")], [["old"], 'old:\n  n: "1"\n']);
  await build(saving("fresh"));
  assert.deepEqual([saved(), folder.read("_variables.yml")], [["fresh"], 'fresh:\n  n: "1"\n']);
});
