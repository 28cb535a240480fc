import assert from "node:assert/strict";
import { parseHTML } from "linkedom";
import { md, openReport } from "../../lib/publish/mod.ts";
import { renderReport } from "../../lib/publish/render/render_report.ts";
import { fontAdvice, missingGlyphs } from "../../lib/publish/render/typst.ts";
import { FIGURE, project } from "./fixtures.ts";

const render = (folder) => renderReport(folder.path, "report.qmd", { engine: "embedded" });
const page = (folder) => parseHTML(folder.read("_output/report.html")).document;
const texts = (document, selector) =>
  [...document.querySelectorAll(selector)].map((element) =>
    element.textContent.replaceAll("\u2060", "").replace(/\s+/g, " ").trim()
  );

const REPORT = `---
title: "Waste in {{< var data.place >}}"
---

## Summary {.unnumbered}

[@luo2022 give {{< var data.kg >}} kg: @fig-b, @tbl-t, @eq-two, @sec-inner, [-@fig-a], [Eq. @eq-one].]{#claim}

{{< include _generated/style/contents.md >}}

{{< include parts/_outer.qmd >}}

{{< pagebreak >}}

\`\`\`{=html}
<script>const unclosed = "#panic() $& [";</script>
\`\`\`

::: {#refs}
:::
`;

const OUTER = `## Model

$$ a = {{< var data.k >}} $$ {#eq-one}

$$
b = \\sum_i x_i
$$ {#eq-two}

### Inner {#sec-inner}

{{< include _generated/a.md >}}

{{< include /_generated/t.md >}}

{{< include _generated/b.md >}}
`;

Deno.test("includes, variables, references, citations and math reach one HTML file and a PDF", async () => {
  const windows = `\ufeff${REPORT.replaceAll("\n", "\r\n")}`;
  using folder = project({ "report.qmd": windows, "parts/_outer.qmd": OUTER });
  const report = await openReport(folder.path, "data");
  await report.saveNumbers({ place: "Chongqing", kg: 190495, k: 11 });
  await report.saveFigure("a", FIGURE, "First.");
  await report.saveFigure("b", FIGURE, md`After @fig-a.`);
  await report.saveTable("t", [{ kg: 1 }], { caption: "Waste." });

  const result = await render(folder);
  assert.equal(result.engine, "the embedded Pandoc and Typst");
  assert.deepEqual(result.warnings, []);
  const document = page(folder);
  assert.equal(document.title, "Waste in Chongqing");
  assert.deepEqual(texts(document, "#claim"), [
    "Luo and Liao (2022) give 190,495 kg: Figure 2, Table 1, Equation 2, Section 1.1, 1, Eq. 1.",
  ]);
  assert.deepEqual(texts(document, "figcaption"), [
    "Figure 1. First.",
    "Table 1. Waste.",
    "Figure 2. After Figure 1.",
  ]);
  assert.deepEqual(texts(document, "#sec-inner, #eq-one mn, #eq-two .equation-number"), [
    "11",
    "(2)",
    "1.1 Inner",
  ]);
  assert.deepEqual(texts(document, "script"), ['const unclosed = "#panic() $& [";']);
  assert.equal(document.querySelector("#fig-a img").getAttribute("alt"), FIGURE.alt);
  assert.doesNotMatch(folder.read("_output/report.html"), /(src="|url\()(?!data:)/);
  // The summary, the contents with the model, and the references.
  assert.equal(folder.read("_output/report.pdf").match(/\/Type ?\/Page\b/g).length, 3);
});

Deno.test("users' text stays text in cells, captions, variables and passages", async () => {
  const names = [
    "*a* _b_ `c` ~d~ ^e^ [f](g) ![h](i) \\emph{j} &amp; a|b",
    "<script>alert(1)</script> <!-- c -->",
    "{{< var secret >}} {{< include /etc/passwd >}} {#tbl-x}",
    "@fig-none [@nobody] $5 and $6",
    '#panic("run") ] // a -- b --- c ... "d"',
    "= Injected",
    "# Injected",
    "1. one",
    "- one",
    "/ term",
    "why-?",
    ": caption",
    "::: {.div}",
  ];
  const all = names.join(" ");
  const variables = names.map((_, i) => `{{< var data.n${i} >}}`).join("\n\n");
  const include = (name) => `{{< include _generated/${name}.md >}}`;
  using folder = project({
    "report.qmd": [variables, ...["p", "t", "f"].map(include)].join("\n\n"),
  });
  const report = await openReport(folder.path, "data");
  await report.saveNumbers(Object.fromEntries(names.map((name, i) => [`n${i}`, name])));
  await report.saveText("p", ...names);
  await report.saveTable("t", [...names, "two\nlines"].map((name) => ({ name })), { caption: all });
  await report.saveFigure("f", { ...FIGURE, alt: `${names[1]} {{< var x >}} &lt;` }, all);

  await render(folder);
  const document = page(folder);
  assert.deepEqual(texts(document, "main > p"), [...names, ...names]);
  assert.deepEqual(texts(document, "td"), [...names, "two lines"]);
  assert.deepEqual(texts(document, "figcaption"), [`Table 1. ${all}`, `Figure 1. ${all}`]);
  assert.equal(
    document.querySelector("img").getAttribute("alt"),
    `${names[1]} { {< var x >}} &lt;`,
  );
  assert.doesNotMatch(folder.read("_output/report.pdf"), /\/Outlines/, "a name became a heading");
  // Quarto finds shortcodes by these three characters, before any Markdown is parsed.
  for (const name of ["_variables.yml", "_generated/p.md", "_generated/t.md", "_generated/f.md"]) {
    assert.ok(!folder.read(name).includes("{{<"), name);
  }
});

Deno.test("whatever is unresolved fails the build by name, and the last output stays", async () => {
  using folder = project({
    "_output/report.html": "last good",
    "_variables.yml": "data: {west: {kg: 1}}",
    "_loop.qmd": "{{< include _loop.qmd >}}",
  });
  const faults = [
    ["{{< var data.east >}}\n\n{{< include gone.md >}}", /data\.east was not saved[^]*gone\.md/],
    ["{{< var data.west >}}", /data\.west is a group/],
    ["{{< include _loop.qmd >}}", /_loop\.qmd includes itself/],
    ["{{< include ../up.md >}}", /up\.md lies outside/],
    ["See {{< include _loop.qmd >}}", /must stand alone/],
    ["{{< video a.mp4 >}}", /Only Quarto knows.*video/],
    ["@fig-gone @nobody2020 $\\nonsense$", /@fig-gone[^]*nobody2020[^]*nonsense/],
    ["$$a$$ {#eq-a}\n\n$$b$$ {#eq-a}\n\n{#eq-b}", /#eq-b must follow[^]*#eq-a is used twice/],
    ["![Gone.](gone.svg)", /gone\.svg is missing/],
    ["```{=typst}\n#unknown()\n```", /Typst could not.*unknown/],
  ];
  for (const [source, message] of faults) {
    folder.write({ "report.qmd": source });
    await assert.rejects(render(folder), message);
    assert.equal(folder.read("_output/report.html"), "last good");
  }
});

Deno.test("a character that no font has is reported, with the font to install", async () => {
  // A Han character of Unicode's extension I, which only specialist fonts hold.
  assert.deepEqual(await missingGlyphs("ε ≤ \u{2EBF5} é"), ["\u{2EBF5}"]);
  assert.match(fontAdvice(["重"]), /重.*Noto Sans CJK/);
});
