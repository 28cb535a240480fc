// Needs pdftotext on PATH, and the report built by `deno task report`.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "csv-parse/sync";
import { parseHTML } from "linkedom";

const ROOT = resolve(import.meta.dirname, "../..");
const read = (path, root = ROOT) => readFileSync(join(root, path), "utf8");
const rowsOf = (path, root) => parse(read(path, root), { columns: true, bom: true });
const saved = (name, root) => rowsOf(`reports/_generated/${name}.csv`, root);
const page = () => parseHTML(read("reports/_output/paper.html")).document;
const numbered = (word, count) => Array.from({ length: count }, (_, i) => `${word} ${i + 1}`);

async function pdfText(...options) {
  const args = [...options, join(ROOT, "reports/_output/paper.pdf"), "-"];
  const { stdout, success } = await new Deno.Command("pdftotext", { args }).output();
  assert.ok(success);
  return new TextDecoder().decode(stdout).replace(/\s+/g, " ").trim();
}

Deno.test("each of the paper's 12 figures and 10 tables is mapped to one of ours", () => {
  const document = page();
  const rows = [...document.querySelectorAll("#tbl-guide tbody tr")].map((row) => ({
    item: row.firstElementChild.textContent.trim(),
    ids: [...row.querySelectorAll("a")].map((link) => link.getAttribute("href").slice(1)),
  }));
  const expected = [...numbered("Fig.", 12), ...numbered("Table", 10)];
  assert.deepEqual(rows.map(({ item }) => item), expected);
  for (const { item, ids } of rows) {
    assert.ok(ids.length > 0, `${item} has no counterpart`);
    const content = item.startsWith("Fig.") ? "img, svg" : "td";
    for (const id of ids) assert.ok(document.querySelector(`#${id} :is(${content})`), id);
  }
});

Deno.test("the guide names the notebook that has a heading for each figure and table", () => {
  for (const row of page().querySelectorAll("#tbl-guide tbody tr")) {
    const [, kind, no] = row.firstElementChild.textContent.match(/(Fig|Table)\.? (\d+)/);
    const notebook = read(`notebooks/paper/${row.lastElementChild.textContent.trim()}.ipynb`);
    assert.match(notebook, new RegExp(`## The paper's .*${kind}s?\\.? (\\d+ and )?${no}\\b`));
  }
});

Deno.test("each figure is also an SVG and a PDF, and each table of data a CSV", () => {
  const ids = [...page().querySelectorAll("[id]")].map(({ id }) => id)
    .filter((id) => /^(fig|tbl)-/.test(id) && !/-caption-|^tbl-(guide|symbols)$/.test(id));
  assert.ok(ids.length >= 22);
  for (const id of ids) {
    for (const extension of id.startsWith("fig") ? ["svg", "pdf"] : ["csv"]) {
      assert.ok(existsSync(join(ROOT, `reports/_generated/${id.slice(4)}.${extension}`)), id);
    }
  }
});

Deno.test("page 1 has the assumption, the untreated waste and a picture", async () => {
  const first = await pdfText("-l", "1");
  assert.match(first, /site layout is our assumption/);
  assert.match(first, /stays untreated/);
  assert.match(first, /Figure 1\. /);
  assert.match(await pdfText("-f", "2", "-l", "2"), /^Contents/);
});

Deno.test("every figure and table of a plan says that the layout is assumed", () => {
  const plans = ["objectives", "open-sites", "no-mobile", "units", "relocation-cost", "who-pays"];
  const maps = ["map-storage", "map-plants", "frontiers", "methods", "plan-1", "moves-1"];
  for (const file of [...plans.map((name) => `${name}.md`), ...maps.map((name) => `${name}.svg`)]) {
    assert.match(read(`reports/_generated/${file}`), /assumption/, file);
  }
});

Deno.test("the participants' parts add up to the compromises", () => {
  const plans = saved("objectives").filter(({ plan }) => plan === "k = 11");
  assert.equal(plans.length, 3);
  for (const plan of plans) {
    const parts = saved("who-pays").filter(({ scenario }) => scenario === plan.scenario);
    for (const key of ["cost", "risk"]) {
      const total = parts.reduce((sum, part) => sum + Number(part[key]), 0);
      assert.ok(Math.abs(total / plan[key] - 1) < 1e-9, `${plan.scenario} ${key}`);
    }
  }
});

Deno.test("the report ends with its inputs' hashes, and names no folder of its build", async () => {
  const hashes = new Map(saved("hashes").map(({ file, sha256 }) => [file, sha256]));
  const ending = (await pdfText("-raw")).split("Provenance").at(-1);
  for (const name of readdirSync(join(ROOT, "data/chongqing"))) {
    const file = `data/chongqing/${name}`;
    const hash = createHash("sha256").update(readFileSync(join(ROOT, file))).digest("hex");
    assert.equal(hashes.get(file), hash, file);
    assert.ok(ending.includes(hash.slice(0, 24)), file);
  }
  assert.ok(!read("reports/_output/paper.html").includes(`${ROOT}/`));
});

/** Runs some notebooks in a copy of the project, with nothing cached, and hands the copy over. */
async function inCopy({ notebooks, workers = 2, edit }, use) {
  const root = Deno.makeTempDirSync();
  try {
    for (const path of ["deno.json", "deno.lock", "lib", "data", "notebooks"]) {
      cpSync(join(ROOT, path), join(root, path), { recursive: true });
    }
    edit?.(root);
    const args = ["task", "report", "--no-render", `--workers=${workers}`, "--only", ...notebooks];
    const run = await new Deno.Command(Deno.execPath(), { args, cwd: root }).output();
    assert.ok(run.success, new TextDecoder().decode(run.stderr));
    use(root, new TextDecoder().decode(run.stderr));
  } finally {
    rmSync(root, { recursive: true });
  }
}

Deno.test("a cold build elsewhere, on one worker, saves the same bytes", async () => {
  await inCopy({ notebooks: ["03", "04", "05"], workers: 1 }, (root) => {
    const files = readdirSync(join(root, "reports/_generated"))
      .filter((name) => /\.(md|csv|svg|pdf)$/.test(name));
    assert.ok(files.length > 30);
    for (const name of files) {
      const path = `reports/_generated/${name}`;
      assert.ok(read(path, root) === read(path), `${name} differs`);
    }
  });
});

Deno.test("with strict rules in case.toml, the tables follow", async () => {
  const path = "data/chongqing/case.toml";
  const edit = (root) => writeFileSync(join(root, path), read(path).replace('"paper"', '"strict"'));
  await inCopy({ notebooks: ["04"], edit }, (root) => {
    assert.deepEqual(saved("compromises", root).map((row) => row.untreated_share), ["0", "0", "0"]);
    // The fixed plants treat 160 t a day, and the outbreaks make 190 t and 185 t.
    const planned = saved("no-mobile", root).filter(({ cost }) => cost !== "");
    assert.deepEqual([...new Set(planned.map(({ scenario }) => scenario))], ["baseline"]);
  });
});

Deno.test("a chapter built alone names its own step, and the build warns of the rest", async () => {
  const path = "notebooks/study.ts";
  const edit = (root) => writeFileSync(join(root, path), read(path).replace("k: 11", "k: 8"));
  await inCopy({ notebooks: ["04"], edit }, (root, log) => {
    assert.match(log, /warning: --only skipped \d+ of the notebooks/);
    assert.match(read("reports/_variables.yml", root), /^ {2}k: "8"$/m);
    assert.doesNotMatch(read("reports/paper/_04-plans.qmd"), /var (?!plans\.)/);
  });
});

Deno.test("no variable holds a reference, which Quarto does not promise to resolve", () => {
  assert.doesNotMatch(read("reports/_variables.yml"), /(?<!\\)@(fig|tbl|eq|sec)-/);
});
