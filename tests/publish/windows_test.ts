/** What goes wrong on Windows, as far as any system can show it. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { provenance } from "../../lib/analysis/provenance.ts";
import { unlessHeld } from "../../lib/core/files.ts";
import { polarsFault } from "../../lib/core/polars_fault.ts";
import { project } from "./fixtures.ts";

Deno.test("a file that another program holds is named, with what to close", () => {
  const failing = (code) => () =>
    unlessHeld("paper.pdf", () => {
      throw Object.assign(new Error("refused"), { code });
    });
  for (const code of ["EBUSY", "EPERM", "EACCES"]) {
    assert.throws(failing(code), { name: "InputError", message: /^paper\.pdf .*kept.*close it/ });
  }
  assert.throws(failing("ENOSPC"), { message: "refused" });
});

Deno.test("provenance takes an absolute path, which is all that reaches another drive", () => {
  using root = project();
  using other = project({ "sources.csv": "abc" });
  const [{ sha256 }] = provenance(root.path, [join(other.path, "sources.csv")]).files.toRecords();
  assert.match(sha256, /^ba7816bf8f01cfea/); // FIPS 180's example.
});

Deno.test("a failure to load Polars gets the remedy for its machine", () => {
  const absent = new Error("Cannot find module 'nodejs-polars-win32-arm64-msvc'\nRequire stack");
  assert.match(
    polarsFault(absent, { platform: "win32", arch: "arm64" }),
    /no build for Windows on ARM/,
  );
  const unlinked = new Error("LoadLibraryExW failed");
  unlinked.stack += "\n    at Object.<anonymous> (C:\\nodejs-polars\\bin\\native-polars.js:70:37)";
  assert.match(polarsFault(unlinked, { platform: "win32", arch: "x64" }), /Visual C\+\+ runtime/);
  assert.equal(polarsFault(new Error("Something else")), undefined);
});
