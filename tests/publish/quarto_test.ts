import assert from "node:assert/strict";
import { chmodSync, existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { parse } from "yaml";
import { openReport } from "../../lib/publish/mod.ts";
import { pathTo } from "../support.ts";
import { project } from "./fixtures.ts";

const TASK = import.meta.resolve("../../lib/publish/build_reports.ts");
const CONFIG = join(import.meta.dirname, "../../deno.json");

/** Stands in for Quarto: its "HTML" is the settings it saw, and it then runs `ending`. */
const mockQuarto = (ending, version) =>
  `#!/bin/sh
[ "$1" = --version ] && echo ${version} && exit
[ "$*" = "render second.qmd" ] && [ -f _generated/style/SourceSans3_400Regular.ttf ] || exit 9
mkdir _output && cp _quarto.yml _output/second.html && echo pdf > _output/second.pdf
${ending}
`;

async function build(folder, ending, version = "9.9.9", ...flags) {
  folder.write({ "bin/quarto": mockQuarto(ending, version) });
  chmodSync(join(folder.path, "bin/quarto"), 0o755);
  const { code, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--config", CONFIG, TASK, "second", "--render-only", ...flags],
    cwd: folder.path,
    env: { PATH: join(folder.path, "bin") + delimiter + Deno.env.get("PATH") },
  }).output();
  return { code, log: new TextDecoder().decode(stderr) };
}

Deno.test("Quarto on PATH renders a report by name, and its warnings fail the build", {
  ignore: Deno.build.os === "windows",
}, async () => {
  using folder = project({ "reports/second.qmd": "Text." });
  folder.write({ "reports/_quarto.yml": folder.read("_quarto.yml") });

  const { code, log } = await build(folder, "");
  assert.equal(code, 0, log);
  assert.match(log, /with Quarto 9\.9\.9/);
  const good = folder.read("reports/_output/second.html");
  assert.deepEqual(parse(good).project.render, ["second.qmd"]);
  assert.deepEqual(Object.keys(parse(good).format), ["html", "typst"]);
  assert.equal(folder.read("reports/_quarto.yml"), folder.read("_quarto.yml"));
  assert.ok(existsSync(join(folder.path, "reports/_output/second.pdf")));

  const failures = [
    ["echo 'ERROR: boom' >&2; exit 1", /ERROR: boom/],
    ["rm _output/second.pdf", /wrote no second\.pdf/],
    [
      "echo '<strong>?@fig-a</strong>' >> _output/second.html\n" +
      "echo '[WARNING] Citeproc: citation b not found' >&2",
      /@fig-a has no target[^]*citation b not found/,
    ],
  ];
  for (const [ending, message] of failures) {
    const failed = await build(folder, `echo bad >> _output/second.html\n${ending}`);
    assert.equal(failed.code, 1);
    assert.match(failed.log, message);
    assert.equal(folder.read("reports/_output/second.html"), good);
  }
});

Deno.test("a Quarto that is too old gives way to the embedded engine, unless it was asked for", {
  ignore: Deno.build.os === "windows",
}, async () => {
  using folder = project({ "reports/second.qmd": "Text." });
  folder.write({ "reports/_quarto.yml": folder.read("_quarto.yml") });
  folder.write({ "reports/references.bib": folder.read("references.bib") });
  assert.match((await build(folder, "", "1.10.18")).log, /with Quarto 1\.10\.18/);
  const old = await build(folder, "", "1.4.557", "--format", "html");
  assert.match(old.log, /Quarto 1\.4\.557 is too old[^]*with the embedded/);
  const asked = await build(folder, "", "1.4.557", "--engine", "quarto");
  assert.equal(asked.code, 1);
  assert.match(asked.log, /too old: reports need 1\.7 or later/);
  assert.equal((await build(folder, "", "9.9.9", "--format", "odt")).code, 2);
});

Deno.test("the list for a bare Quarto names a report only while all its results are saved", async () => {
  using folder = project({
    "_quarto.yml": Deno.readTextFileSync(pathTo("reports/_quarto.yml")),
    "first.qmd": "{{< include _generated/words.md >}}",
    "second.qmd": "{{< var two.kg >}}",
  });
  const listed = () => parse(folder.read("_generated/reports.yml")).project.render;
  await (await openReport(folder.path, "one")).saveText("words", "Words.");
  assert.deepEqual(listed(), ["first.qmd"]);
  await (await openReport(folder.path, "two")).saveNumbers({ kg: 1 });
  assert.deepEqual(listed(), ["first.qmd", "second.qmd"]);
  await openReport(folder.path, "one");
  assert.deepEqual(listed(), ["second.qmd"]);
});
