// Needs Python with nbclient: the one that PYTHON names, or else python3 on PATH.
import assert from "node:assert/strict";
import { basename, dirname, join, relative } from "node:path";
import { writeKernelSpec } from "../../lib/publish/run/kernel_spec.ts";
import { projectNotebooks } from "../publish/fixtures.ts";

const ROOT = join(import.meta.dirname, "../..");
const CACHE = join(ROOT, ".cache");

async function execute(path) {
  writeKernelSpec(join(CACHE, "jupyter"));
  const { success, stdout, stderr } = await new Deno.Command(Deno.env.get("PYTHON") ?? "python3", {
    args: [join(import.meta.dirname, "jupyter_execute.py"), path],
    env: { JUPYTER_PATH: join(CACHE, "jupyter"), MEDWASTE_CACHE: CACHE },
  }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}

Deno.test("there are notebooks to run", () => assert.ok(projectNotebooks().length > 0));

// The recipes have a test of their own.
for (const path of projectNotebooks().filter((path) => basename(dirname(path)) !== "recipes")) {
  Deno.test(`${relative(ROOT, path)} runs in Jupyter, and shows what it saves`, async () => {
    for (const [i, { source, outputs }] of (await execute(path)).entries()) {
      if (!outputs) continue;
      const where = `${basename(path)}, cell ${i + 1}`;
      assert.deepEqual(outputs.filter((output) => output.output_type === "error"), [], where);
      // A call inside a function or a branch may not run in this cell, so those are not counted.
      const code = source.replace(/^(?:(?:async )?function|const|if) .*\{$[^]*?^\}/gm, "");
      for (const [call, type] of [["saveFigure", "image/svg+xml"], ["saveTable", "text/html"]]) {
        const calls = code.split(new RegExp(`await (?:\\w+\\.)?${call}\\(`)).length - 1;
        const shown = outputs.filter((output) => output.data?.[type]).length;
        assert.ok(shown >= calls, `${where} calls ${call} ${calls} times, and shows ${shown}.`);
      }
    }
  });
}
