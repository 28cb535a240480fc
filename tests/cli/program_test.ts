import assert from "node:assert/strict";
import { namedFolder } from "../../lib/cli/user_folder.ts";
import { publicEntry, publicNames, readEntries } from "../../lib/cli/reference.ts";
import * as medwaste from "../../lib/mod.ts";
import manifest from "../../package.json" with { type: "json" };
import { pathTo } from "../support.ts";

async function task(line, env = {}) {
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["task", "--quiet", "medwaste", ...line.split(" ")],
    cwd: pathTo("tests/cases"),
    env: { NO_COLOR: "1", ...env },
  }).output();
  return { code, text: new TextDecoder().decode(code ? stderr : stdout) };
}

Deno.test("--version prints the package's version", async () => {
  assert.deepEqual(await task("--version"), { code: 0, text: `${manifest.version}\n` });
});

Deno.test("doc gives a function with the options that it inherits, and suggests a name", async () => {
  const { text } = await task("doc paretoFront");
  assert.match(text, /^async function paretoFront\(region: Case/);
  for (const option of ["points", "objectives", "gap", "extend"]) {
    assert.ok(text.includes(`  ${option}?:`), option);
  }
  assert.deepEqual(await task("doc paretofront"), {
    code: 2,
    text: "error: The library has no paretofront. Did you mean paretoFront?\n",
  });
});

Deno.test("the reference has every function and class that is exported", () => {
  const [entries, names] = [readEntries(), publicNames()];
  const missing = Object.keys(medwaste).filter((name) =>
    typeof medwaste[name] === "function" && name !== "pl" &&
    !(names.includes(name) && publicEntry(entries, name))
  );
  assert.deepEqual(missing, []);
});

Deno.test("an INIT_CWD that another program left does not move relative paths", {
  ignore: Deno.build.os !== "linux",
}, async () => {
  const { code, text } = await task("estimate region-41", { INIT_CWD: pathTo("docs") });
  assert.equal(code, 0, text);
});

Deno.test("where only INIT_CWD tells, one outside the project is weighed and warned of", () => {
  const [project, inside, outside] = ["tests", "tests/cases", "data"].map(pathTo);
  assert.deepEqual(namedFolder(inside, project, ["region-41"]), { folder: inside });
  const stale = namedFolder(outside, project, ["cases/region-41", "--json"]);
  assert.equal(stale.folder, project);
  assert.match(stale.warning, /unset INIT_CWD/);
  assert.equal(namedFolder(outside, project, ["chongqing"]).folder, outside);
  assert.equal(namedFolder(pathTo("gone"), project, []).folder, project);
});
