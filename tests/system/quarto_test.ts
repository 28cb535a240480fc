// Runs against the Quarto that QUARTO names, and is skipped without one. Needs Chromium on PATH.
import assert from "node:assert/strict";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { findProgram } from "../../lib/publish/files.ts";
import { renderReport } from "../../lib/publish/render/render_report.ts";
import { installStyle } from "../../lib/publish/render/style.ts";
import { assertSampleInWord, project, saveSample } from "../publish/fixtures.ts";
import { pathTo } from "../support.ts";

const QUARTO = Deno.env.get("QUARTO");
const ignore = !QUARTO;
if (ignore) console.warn("QUARTO is not set, so the tests of real Quarto are skipped.");

/** The checkout's own settings, with a paper that is not built and a small second report that is. */
async function checkout() {
  const names = ["_quarto.yml", "_quarto-outbreak.yml", ".gitignore"];
  const folder = project({
    ...Object.fromEntries(
      names.map((name) => [name, Deno.readFileSync(pathTo(`reports/${name}`))]),
    ),
    "paper.qmd": "{{< include _generated/never-saved.md >}}\n",
    "outbreak.qmd": "{{< var data.kg >}}",
  });
  await saveSample(folder, "outbreak.qmd");
  installStyle(folder.path);
  return folder;
}

Deno.test("a bare Quarto renders the built report, however it is asked", { ignore }, async () => {
  using folder = await checkout();
  const output = join(folder.path, "_output");
  for (const args of [[], ["--profile", "outbreak"], ["outbreak.qmd"]]) {
    rmSync(output, { recursive: true, force: true });
    const command = new Deno.Command(QUARTO, { args: ["render", ...args], cwd: folder.path });
    const { success, stderr } = await command.output();
    assert.ok(success, new TextDecoder().decode(stderr));
    const made = readdirSync(output).filter((name) => name.includes(".")).sort();
    assert.deepEqual(made, ["outbreak.html", "outbreak.pdf"]);
    assert.match(folder.read("_output/outbreak.html"), /give 190,495 kg/);
  }
  assert.equal(folder.read(".gitignore"), Deno.readTextFileSync(pathTo("reports/.gitignore")));
});

Deno.test(
  "a build with Quarto writes HTML that fits a phone, a PDF and Word",
  { ignore },
  async () => {
    using folder = await checkout();
    using tools = project();
    const { PATH } = process.env;
    Deno.symlinkSync(QUARTO, join(tools.path, "quarto"));
    process.env.PATH = tools.path + delimiter + PATH;
    const render = (format) =>
      renderReport(folder.path, "outbreak.qmd", { engine: "quarto", format });
    try {
      const { paths } = await render(["html", "pdf", "docx"]);
      await assertSampleInWord(folder.bytes("_output/outbreak.docx"));
      const pdf = folder.bytes("_output/outbreak.pdf").toString("latin1");
      // One link for each of the three references, and one for the citation.
      assert.ok(pdf.match(/\/Subtype\s*\/Link/g).length >= 5);
      assert.doesNotMatch(folder.read("_output/outbreak.html"), /Other Formats/);

      const browser = await chromium.launch({ executablePath: findProgram("chromium") });
      try {
        const page = await browser.newPage({ viewport: { width: 400, height: 800 } });
        await page.goto(pathToFileURL(paths.html).href);
        const [width, h1, h2] = await page.evaluate(() => [
          document.documentElement.scrollWidth,
          ...["section h1", "section h2"].map((selector) =>
            parseFloat(getComputedStyle(document.querySelector(selector)).fontSize)
          ),
        ]);
        assert.equal(width, 400);
        assert.ok(h2 < h1, `h2 is ${h2} px, and h1 ${h1} px.`);
      } finally {
        await browser.close();
      }

      folder.write({ "outbreak.qmd": "See @fig-lost." });
      await assert.rejects(render(["docx"]), /@fig-lost has no target/);
      assert.ok(existsSync(paths.docx));
    } finally {
      process.env.PATH = PATH;
    }
  },
);
