import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { posix } from "node:path";
import { pathTo } from "../support.ts";
import { cellsOf, LESSONS, PAGES, read } from "./pages.ts";

const proseOf = (file) =>
  (file.endsWith(".ipynb") ? cellsOf(file, "markdown").join("\n") : read(file))
    .replace(/^```[^]*?^```/gm, "");

const anchorsOf = (file) =>
  [...proseOf(file).matchAll(/^#+ (.*)/gm)]
    .map(([, title]) => title.toLowerCase().replace(/[^\p{L}\d _-]/gu, "").replaceAll(" ", "-"));

Deno.test("every link in the manual and the recipes leads somewhere", () => {
  const broken = [...PAGES, ...LESSONS].flatMap((file) =>
    [...proseOf(file).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? posix.join(posix.dirname(file), path) : file;
        return !existsSync(pathTo(target)) || (anchor && !anchorsOf(target).includes(anchor));
      }).map(([link]) => `${file}: ${link}`)
  );
  assert.deepEqual(broken, []);
});

Deno.test("a recipe uses the public API alone, in short cells, and asserts something", () => {
  for (const file of LESSONS) {
    const cells = cellsOf(file, "code");
    const code = cells.join("\n");
    for (const [, name] of code.matchAll(/\b(?:from |import\()"([^"]+)"/g)) {
      assert.match(name, /^(medwaste(\/report)?|node:.*)$/, `${file} imports ${name}`);
    }
    assert.match(code, /\bassert(\.\w+)?\(/, `${file} asserts nothing`);
    for (const cell of cells) {
      assert.ok(cell.trim().split("\n").length <= 25, `${file} has a long cell:\n${cell}`);
    }
  }
});
