import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadCase, withSettings } from "../../lib/mod.ts";
import * as printed from "../../notebooks/audit/findings_printed.ts";
import { throughClosedKg, wasteRates } from "../../notebooks/audit/findings_solved.ts";
import { agrees, inputCells } from "../../notebooks/audit/inputs.ts";
import { remembered } from "../../notebooks/audit/layouts.ts";
import { paper } from "../../notebooks/audit/published.ts";
import { Runs } from "../../notebooks/audit/runs.ts";

const chongqing = await loadCase("data/chongqing");

Deno.test("each check of printed values finds its slip, and finds none once it is mended", () => {
  for (
    const [check, evidence, mend] of [
      [printed.districtList, /Not named: Yunyang\./, ({ table4 }) => {
        table4[29].t3_kg_per_day = table4[29].t1_kg_per_day;
      }],
      [printed.sizeOfRise, /gives 100\.2/, ({ table4 }) => table4[5].t2_kg_per_day -= 90_200],
      [printed.unitPrice, /give 240,000 each/, ({ table9 }) => {
        for (const row of table9) row.without_moves /= 10;
      }],
      [printed.unitCapacity, /row for 2,000/, ({ table10 }) => table10[2].unit_capacity_kg = 1500],
      [printed.reversedRange, /12\.006 was meant/, ({ table6 }) => table6[0].z1_max = 12.006],
      [printed.compromiseStep, /28\.8% to 30% along it, nearest to step 6\./, ({ table7 }) => {
        table7[0].z2 = 2.338;
      }],
      [
        printed.lostUnits,
        /centre 13 has 0 .* centre 14 has 1 .* centre 6 has 0 [^.]* 3\.$/,
        (p) => {
          Object.assign(p.table8[12], { units_t2: 1, units_t3: 1 });
          Object.assign(p.table8[13], { units_t2: 0, units_t3: 0 });
          p.table8[5].units_t3 = 3;
        },
      ],
      // Centres 7 and 8 would still have their first unit. (8 + 4) × 240 / 1,066.28 = 2.70.
      [printed.buyingBaseline, /8 and then 4 purchases.* 2\.70 times/, ({ table8 }) => {
        table8[9].units_t3 = 3;
      }],
    ]
  ) {
    assert.ok(check(paper).confirmed, check.name);
    assert.match(check(paper).found, evidence);
    const mended = structuredClone(paper);
    mend(mended);
    assert.ok(!check(mended).confirmed, check.name);
  }
});

Deno.test("the plants of Table 5 hold 90, 178 and 176.5 tonnes, less than Table 4's waste", () => {
  assert.deepEqual(printed.beyondCapacityKg(paper).map(Math.round), [295, 12_495, 8942]);
});

Deno.test("the printed rates give other totals than Table 4", () => {
  const { confirmed, found } = wasteRates(paper, new Runs(chongqing));
  assert.ok(confirmed);
  assert.match(found, /86,036, 144,212 and 141,711 kg.* 90,295, 190,495 and 185,442/);
});

Deno.test("the case agrees with Tables 1 to 4, and a changed input is noticed", () => {
  const differing = (study) => inputCells(study).map((all) => all.filter((c) => !agrees(c)).length);
  assert.deepEqual(inputCells(chongqing).map(({ length }) => length), [123, 7, 54, 123]);
  assert.deepEqual(differing(chongqing), [0, 0, 0, 0]);
  const changes = {
    "fixed.daily_cost": 71,
    "mobile.unit_capacity_kg": 2000,
    "waste.patient_kg": 3,
  };
  assert.deepEqual(differing(withSettings(chongqing, changes)), [0, 1, 14, 10]);
});

Deno.test("only waste collected into a closed centre counts as passing through", () => {
  const sites = [{ id: "open", storage_open: true }, { id: "shut", storage_open: false }];
  const flows = [["open", "collect", 1], ["shut", "collect", 2], ["shut", "deliver", 4]]
    .map(([to, leg, kg]) => ({ to, leg, kg }));
  assert.equal(throughClosedKg({ sites, flows }), 2);
});

Deno.test("a kept audit is reused, unless its input differs or its file is damaged", async () => {
  const folder = mkdtempSync(join(tmpdir(), "medwaste-"));
  let runs = 0;
  const audit = (input, where = folder) => remembered(where, input, () => Promise.resolve(++runs));
  try {
    assert.deepEqual([await audit("a"), await audit("a")], [1, 1]);
    const file = join(folder, "audits", readdirSync(join(folder, "audits"))[0]);
    writeFileSync(file, readFileSync(file, "utf8").replace(/\n1$/, "\n7"));
    assert.deepEqual([await audit("a"), await audit("b"), await audit("a", "")], [2, 3, 4]);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
