import assert from "node:assert/strict";
import { chmodSync, existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { parse } from "yaml";
import { project } from "./fixtures.ts";

const TASK = import.meta.resolve("../../lib/publish/build_reports.ts");
const CONFIG = join(import.meta.dirname, "../../deno.json");

/** Stands in for Quarto: its "HTML" is the settings it saw, and it then runs `ending`. */
const mockQuarto = (ending) =>
  `#!/bin/sh
[ "$1" = --version ] && echo 9.9.9 && exit
[ "$*" = "render second.qmd" ] && [ -f _generated/style/SourceSans3_400Regular.ttf ] || exit 9
mkdir _output && cp _quarto.yml _output/second.html && echo pdf > _output/second.pdf
${ending}
`;

async function build(folder, ending) {
  folder.write({ "bin/quarto": mockQuarto(ending) });
  chmodSync(join(folder.path, "bin/quarto"), 0o755);
  const { code, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--config", CONFIG, TASK, "second", "--render-only"],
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
