import assert from "node:assert/strict";
import { fleetChart, fleetCurvePlot, fleetMap } from "../../lib/figures/prepare/mod.ts";
import { fleetCurve } from "../../lib/model/prepare/mod.ts";
import { configureSolver } from "../../lib/solver/mod.ts";
import { noteOf, texts } from "../figures/helpers.ts";
import { eitherTown, fleetCase } from "./prepare_cases.ts";
import { mobile } from "./schedule_cases.ts";

configureSolver({ progress: false });

Deno.test("the fleet's figures show its numbers, and the assumptions behind them", async () => {
  const at = (lon) => ({ lon, lat: 30 });
  const region = fleetCase(
    [{ id: "A", waste_kg: 0, ...at(100) }, { id: "B", waste_kg: 0, ...at(101) }],
    [mobile("MA", 0, at(100.1)), mobile("MB", 0, at(100.9))],
    { "A-MA": 1, "B-MB": 1, "MA-MB": 10 },
  );
  const curve = await fleetCurve(region, { ...eitherTown, sizes: [0, 1, 2] });

  const plot = fleetCurvePlot(region, curve, { mark: { Mine: curve[1] } });
  assert.match(
    plot.alt,
    /from 50,000 with 0 units to 7,000 with 2.*from 100 with 0 units to 0 with/,
  );
  assert.ok(texts(plot, "legend").includes("Mine"));
  assert.match(noteOf(plot), /Assumptions: .*Shortfall costs 50 yuan a kg/);

  assert.deepEqual(texts(fleetMap(region, curve[1]), "labels").sort(), ["MA: 1", "MB: 0"]);
  const chart = fleetChart(region, { One: curve[1].fleet, Other: { MB: 2 } });
  assert.deepEqual(texts(chart, "text"), ["1", "0", "0", "2"]);
  assert.throws(() => fleetChart(region, { Wrong: { M9: 1 } }), /no place "M9"/);
});
