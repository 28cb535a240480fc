import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { projectNotebooks } from "./fixtures.ts";

Deno.test("the notebooks are committed for the Deno kernel, without outputs", () => {
  const paths = projectNotebooks();
  assert.ok(paths.length > 0, "notebooks/ is empty");
  for (const path of paths) {
    const { cells, metadata } = JSON.parse(readFileSync(path, "utf8"));
    assert.equal(metadata.kernelspec.name, "deno", path);
    const run = cells.filter((cell) => cell.outputs?.length > 0 || cell.execution_count);
    assert.equal(run.length, 0, `${path} has outputs. Clear them before committing.`);
  }
});
