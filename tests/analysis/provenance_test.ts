import assert from "node:assert/strict";
import config from "../../deno.json" with { type: "json" };
import { provenance } from "../../lib/analysis/provenance.ts";

function inFolder(test) {
  const root = Deno.makeTempDirSync();
  try {
    Deno.mkdirSync(`${root}/case/more`, { recursive: true });
    Deno.writeTextFileSync(`${root}/case/more/empty.csv`, "");
    Deno.writeTextFileSync(`${root}/case/abc.csv`, "abc");
    Deno.writeTextFileSync(`${root}/case/.DS_Store`, "litter");
    test(root);
  } finally {
    Deno.removeSync(root, { recursive: true });
  }
}

Deno.test("files get their published SHA-256, under names that do not show where they are", () => {
  inFolder((root) => {
    assert.deepEqual(provenance(root, ["case/"]).files.toRecords(), [{
      file: "case/abc.csv",
      bytes: 3,
      sha256: "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
    }, {
      file: "case/more/empty.csv",
      bytes: 0,
      sha256: "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855",
    }]);
    assert.throws(() => provenance(root, ["absent.csv"]), /absent.csv: it does not exist/);
  });
});

Deno.test("the versions found are those that the project pins", () => {
  inFolder((root) => {
    const versions = Object.fromEntries(provenance(root, ["case"]).versions.rows());
    for (const name of ["highs", "nodejs-polars", "@observablehq/plot"]) {
      assert.equal(`npm:${name}@${versions[name]}`, config.imports[name]);
    }
    assert.match(versions.medwaste, /^[0-9a-f]{16}$/);
  });
});
