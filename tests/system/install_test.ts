// Needs Node, npm, git and the npm registry. It installs what is committed, not the working tree.
import assert from "node:assert/strict";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { findProgram } from "../../lib/publish/files.ts";
import { folderWith, madeFile } from "../case/fixtures.ts";

const ROOT = join(import.meta.dirname, "../..");
const scratch = Deno.realPathSync(folderWith({ "sources.csv": null, "sites.csv": null }));
const [tools, clone] = [join(scratch, "tools"), join(scratch, "clone")];

// A machine with only Node: no Deno, Python or Quarto on PATH, and nothing in Deno's cache.
mkdirSync(tools);
for (const name of ["node", "npm", "git", "sh", "env", "sed", "uname", "basename", "dirname"]) {
  symlinkSync(findProgram(name), join(tools, name));
}
const env = { ...process.env, PATH: tools, DENO_DIR: join(scratch, "deno"), NO_COLOR: "1" };

const start = (cwd, program, ...args) =>
  new Deno.Command(program, { args, cwd, env, clearEnv: true, stdout: "piped", stderr: "piped" })
    .spawn();

async function run(status, ...command) {
  const { code, stdout, stderr } = await start(...command).output();
  const [out, log] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  assert.equal(code, status, `${command.join(" ")}\n${out}${log}`);
  return out;
}

const npm = (cwd, ...args) => run(0, cwd, join(tools, "npm"), ...args, "--no-audit", "--no-fund");

await run(0, scratch, join(tools, "git"), "clone", "--quiet", ROOT, clone);

/** The report's notebook imports the library on Deno's kernel, so this tries that too. */
async function expectWorking(command, cwd) {
  await run(0, cwd, command, "init", "region");
  const args = ["report", "region", "--out", "report", "--points", "3", "--json"];
  const { html, pdf, notebook } = JSON.parse(await run(0, cwd, command, ...args));
  assert.ok(readFileSync(notebook, "utf8").includes('from \\"medwaste\\"'));
  assert.match(readFileSync(html, "utf8"), /makes 7,010 kg a day[^]*id="explorer"/);
  assert.equal(readFileSync(pdf, "latin1").slice(0, 5), "%PDF-");
  await run(0, cwd, command, "export", "region", "--out", "plans.xlsx");
  const code = `import { caseMap, loadCase, writeFigure } from "medwaste";
    await writeFigure("map.png", caseMap(await loadCase("../region")));`;
  writeFileSync(join(cwd, "report/map.ts"), code);
  await run(0, join(cwd, "report"), Deno.execPath(), "run", "--allow-all", "map.ts");
  assert.equal(readFileSync(join(cwd, "report/map.png"), "latin1").slice(1, 4), "PNG");
  const word = JSON.parse(await run(0, cwd, command, ...args, "--format", "docx"));
  assert.ok(readFileSync(word.docx).includes("word/media/"));
  assert.match(await run(0, cwd, command, "--version"), /^\d+\.\d+\.\d+\n$/);
  assert.match(await run(0, cwd, command, "doc", "solvePlan"), /solvePlan\([^]*timeLimitSeconds/);
  const layers = {
    "sources.xls": madeFile("dressed.xls"),
    "boundaries.parquet": madeFile("yards.parquet"),
  };
  await run(0, cwd, command, "check", folderWith({ "sources.csv": null, ...layers }));
  await run(
    0,
    cwd,
    command,
    "check",
    folderWith({ "sources.csv": null, "sources.zip": madeFile("yards.zip") }),
  );
  await run(2, cwd, command, "solve", "nowhere");
  await run(3, cwd, command, "solve", "region", "--max-risk", "0");
}

Deno.test("a package built here installs globally, reports, and passes signals on", async () => {
  await npm(clone, "install", "--omit=optional", "--ignore-scripts", "--no-package-lock");
  await npm(clone, "pack", "--pack-destination", scratch);
  const tarball = readdirSync(scratch).find((name) => name.endsWith(".tgz"));
  const [prefix, work] = [join(scratch, "global"), join(scratch, "my work")];
  await npm(scratch, "install", "--global", "--prefix", prefix, "--ignore-scripts", `./${tarball}`);
  const command = join(prefix, "bin/medwaste");
  mkdirSync(work);
  await expectWorking(command, work);

  const child = start(work, command, "report", "region", "--out", "stopped");
  let isRunning = true;
  child.status.then(() => isRunning = false);
  while (isRunning && !existsSync(join(work, "stopped/_generated"))) await sleep(10);
  child.kill("SIGTERM");
  const { success, stderr } = await child.output();
  assert.ok(!success);
  assert.match(new TextDecoder().decode(stderr), /Interrupted/);
  assert.ok(!existsSync(join(work, "stopped/_output")));
});

Deno.test("a git URL installs into a project, with a library that has its types", async () => {
  const project = join(scratch, "project");
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), "{}");
  await npm(project, "install", `git+${pathToFileURL(clone)}`);
  const bin = (name) => join(project, "node_modules/.bin", name);
  await expectWorking(bin("medwaste"), project);

  const script = (type) => {
    const code = `import { loadCase, solvePlan } from "medwaste";
      const cost: ${type} = (await solvePlan(await loadCase("region"))).cost;
      console.log(cost > 0);`;
    writeFileSync(join(project, "mine.ts"), code);
    return [project, bin("deno"), "run", "--allow-all", "--check", "mine.ts"];
  };
  assert.equal(await run(0, ...script("number")), "true\n");
  await run(1, ...script("string"));
});

Deno.test("in a fresh clone, a task installs no node_modules and changes no file", async () => {
  const fresh = join(scratch, "fresh");
  await run(0, scratch, join(tools, "git"), "clone", "--quiet", ROOT, fresh);
  const args = ["task", "medwaste", "estimate", "data/chongqing"];
  assert.ok((await new Deno.Command(Deno.execPath(), { args, cwd: fresh }).output()).success);
  assert.equal(await run(0, fresh, join(tools, "git"), "status", "--short", "--ignored"), "");
});
