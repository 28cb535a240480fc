// Needs Chromium and pdftotext on PATH.
import assert from "node:assert/strict";
import { appendFileSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { findProgram } from "../../lib/publish/files.ts";
import { medwaste } from "../case/fixtures.ts";
import { hostileCase, NAMES, unmappedCase } from "../publish/hostile_case.ts";

async function report(folder, ...flags) {
  const run = await medwaste("report", folder, "--out", join(folder, "out"), "--json", ...flags);
  assert.equal(run.code, 0, run.stderr);
  const made = JSON.parse(run.stdout);
  const text = await new Deno.Command("pdftotext", { args: ["-raw", made.pdf, "-"] }).output();
  const printed = new TextDecoder().decode(text.stdout).replaceAll("\u2060", "");
  return { ...made, stderr: run.stderr, printed: printed.replace(/\s+/g, " ") };
}

/** Opens the report offline, and fails on any request or script error. */
async function inBrowser(path, use) {
  const executablePath = ["chromium", "chromium-browser", "google-chrome"].map(findProgram)
    .find(Boolean);
  assert.ok(executablePath, "Chromium is not on PATH.");
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage({ offline: true });
    const [url, faults] = [pathToFileURL(path).href, []];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => {
      if (request.url() !== url && !/^(data|blob):/.test(request.url())) faults.push(request.url());
    });
    await page.goto(url);
    await page.waitForSelector("#explorer circle");
    await use(page, (name) => page.locator(`#explorer [data-part="${name}"]`));
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
  }
}

Deno.test("a case with hostile names, an infeasible scenario and a timeline", async (t) => {
  const timeline = "day,source,waste_kg\n1,007,2200\n2,007,200\n3,007,200";
  const folder = hostileCase({ "timeline.csv": timeline });
  const { html, printed, stderr, warnings } = await report(folder, "--points", "5");

  await t.step("the PDF prints names as they are, explains, and has no explorer", () => {
    for (const text of ["{{< var x >}}", "#panic() $x$ | </script>", "{{< include /x.md >}}"]) {
      assert.ok(printed.includes(text), text);
    }
    assert.ok(printed.includes("重庆") || /font/.test(warnings.join()));
    for (const text of [printed, stderr]) assert.match(text, /3,200 of its 5,400 kg a day/);
    assert.match(printed, /Day by day.*covers 3 days/);
    assert.doesNotMatch(printed, /Explore the frontiers|DecompressionStream/);
  });

  await t.step("Quarto would find no shortcode, fence or table in the explorer", () => {
    const block = readFileSync(join(folder, "out/_generated/explorer/block.md"), "utf8");
    const [, inside] = block.match(/^```\{=html\}\n([^]*)\n```\n$/);
    assert.doesNotMatch(inside, /\{\{<|```|<table|^:::/m);
  });

  await t.step(
    "the explorer follows the mouse and the keyboard",
    () =>
      inBrowser(html, async (page, part) => {
        const cost = () => part("figures").locator("dd").first().innerText();
        const treated = async () => {
          const rows = await part("sites").locator("tbody tr").all();
          const cells = await Promise.all(rows.map((row) => row.locator("td").allInnerTexts()));
          return cells.filter((row) => row[3] !== "0").map((row) => [row[0], row[3]]);
        };
        const [cheap, safe] = [`${NAMES.cheap} (F[1])`, `${NAMES.fixed} (F(1))`];
        const options = await part("scenario").locator("option").allInnerTexts();
        assert.deepEqual(options, ["baseline", NAMES.scenario, "flood (no plan)"]);
        assert.equal(await cost(), "5,000");
        assert.ok(await part("point").isDisabled());

        await part("scenario").focus();
        await page.keyboard.press("ArrowUp");
        assert.deepEqual([await cost(), await treated()], ["600", [[cheap, "600"]]]);
        const cheapestMap = await part("map").innerHTML();

        await part("chart").locator('[data-point="3"]').click();
        assert.equal(await part("title").innerText(), "3 of 5");
        assert.deepEqual([await cost(), await treated()], ["1,200", [[cheap, "300"], [
          safe,
          "300",
        ]]]);
        assert.notEqual(await part("map").innerHTML(), cheapestMap);
        assert.ok((await part("map").locator("svg").first().boundingBox()).height > 200);

        // Risk falls to the left on the chart, and so on the slider.
        await page.keyboard.press("ArrowLeft");
        assert.equal(await cost(), "1,500");
        await page.keyboard.press("End");
        assert.equal(await part("title").innerText(), "5 of 5: safest");
        assert.deepEqual([await cost(), await treated()], ["1,800", [[safe, "600"]]]);
        await page.keyboard.press("Home");
        assert.equal(await part("map").innerHTML(), cheapestMap);

        // Prose gets typographic apostrophes.
        const shown = (await page.locator("body").innerText()).replaceAll("\u2060", "")
          .replace(/[‘’]/g, "'");
        for (const name of Object.values(NAMES)) assert.ok(shown.includes(name), name);
        assert.equal(await page.evaluate(() => globalThis.hacked), undefined);
      }),
  );
});

function contents(folder) {
  return readdirSync(folder, { recursive: true }).sort()
    .filter((name) => !name.startsWith(".cache") && statSync(join(folder, name)).isFile())
    .map((name) => [name, readFileSync(join(folder, name), "base64")]);
}

Deno.test("a case with one plan and no coordinates, mobile sites or scenarios", async (t) => {
  const folder = unmappedCase();
  const { html, notebook, qmd, printed } = await report(folder);

  await t.step("its report says what there is and is not", async () => {
    assert.match(printed, /both the cheapest and the safest. It costs 940 yuan/);
    assert.match(printed, /There are no maps.*no site for mobile units/);
    assert.doesNotMatch(printed, /Day by day|NaN|undefined/);
    await inBrowser(html, async (_page, part) => {
      assert.equal(await part("title").innerText(), "1 of 1: cheapest and safest");
      assert.equal(await part("map").innerHTML(), "");
    });
  });

  await t.step("a run with nothing left to solve gives the same report", async () => {
    assert.equal((await report(folder)).printed, printed);
  });

  const edit = (from, to) =>
    writeFileSync(notebook, readFileSync(notebook, "utf8").replace(from, to));

  await t.step("a second run takes the user's edits and the case's new data", async () => {
    appendFileSync(qmd, "\n# My own chapter\n");
    edit("loadCase(path), {}", "loadCase(path), { currency: 'EUR' }");
    writeFileSync(join(folder, "sources.csv"), "id,waste_kg\nH1,50\nH2,25");
    const again = await report(folder);
    assert.deepEqual(again.kept, ["analysis.ipynb", "report.qmd"]);
    assert.match(again.printed, /It costs 515 EUR.*My own chapter/);
  });

  await t.step("a failed run names its cell, and changes no file", async () => {
    edit("await report.units();", "throw new Error('mine');");
    writeFileSync(join(folder, "sources.csv"), "id,waste_kg\nH1,1\nH2,2");
    const before = contents(join(folder, "out"));
    const { code, stderr } = await medwaste("report", folder, "--out", join(folder, "out"));
    assert.equal(code, 2);
    assert.match(stderr, /analysis.ipynb, cell 10 .* failed:\nError: mine/);
    assert.deepEqual(contents(join(folder, "out")), before);
  });
});
