// Needs Chromium on PATH, and the reports built by `deno task report`.
import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { findProgram } from "../../lib/publish/files.ts";

const OUTPUT = Deno.env.get("REPORTS") ?? join(import.meta.dirname, "../../reports/_output");
const pages = (existsSync(OUTPUT) ? readdirSync(OUTPUT) : []).filter((f) => f.endsWith(".html"));

/** Runs in the page, and lists what is wrong with it. */
function inspect() {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const ids = all("[id]").map((element) => element.id);
  const leftovers =
    /\?@[\w-]+|\?var:\S+|\{\{<.*|@(fig|tbl|eq|sec)-\S+|\{#\w+-|\bNaN\b|\[object \w+/g;
  return [
    ...all('a[href^="#"]').map((link) => decodeURIComponent(link.hash.slice(1)))
      .filter((id) => id && !ids.includes(id)).map((id) => `broken link #${id}`),
    ...ids.filter((id, i) => ids.indexOf(id) !== i).map((id) => `repeated id ${id}`),
    ...all("img").flatMap((image, i) => [
      ...image.alt.trim() ? [] : [`image ${i + 1} has no alt text`],
      ...image.naturalWidth > 0 ? [] : [`image ${i + 1} does not load`],
    ]),
    ...(document.body.innerText.match(leftovers) ?? []).map((text) => `unresolved ${text}`),
    ...all("merror").map((formula) => `bad formula ${formula.textContent}`),
    ...document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : [],
    ...all("img").length > 0 ? [] : ["no figures"],
  ];
}

Deno.test("a report has been built", () => assert.ok(pages.length > 0, "Run deno task report."));

for (const name of pages) {
  Deno.test(`${name} opens offline, whole, with every reference resolved`, async () => {
    const executablePath = ["chromium", "chromium-browser", "google-chrome"].map(findProgram)
      .find(Boolean);
    assert.ok(executablePath, "Chromium is not on PATH.");
    const browser = await chromium.launch({ executablePath });
    try {
      const page = await browser.newPage({ offline: true });
      const url = pathToFileURL(join(OUTPUT, name)).href;
      const faults = [];
      page.on("request", (request) => {
        if (request.url() === url || /^(data|blob):/.test(request.url())) return;
        faults.push(`request for ${request.url()}`);
      });
      page.on("requestfailed", (request) => faults.push(`failed ${request.url().slice(0, 80)}`));
      page.on("pageerror", (error) => faults.push(`script error ${error.message}`));
      // On a busy machine the network is idle before a long page has been read.
      await page.goto(url, { waitUntil: "load" });
      await page.waitForLoadState("networkidle");
      const found = await page.evaluate(inspect);
      assert.deepEqual([...faults, ...found], []);
    } finally {
      await browser.close();
    }
  });
}
