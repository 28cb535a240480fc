import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { DOMParser } from "linkedom";
import { buildCase, loadCase } from "../../lib/case/mod.ts";
import { textWidth } from "../../lib/figures/text.ts";
import { greatCircleKm } from "../../lib/model/roads.ts";
import { estimateWaste } from "../../lib/model/waste.ts";

export const load = (path) => loadCase(fileURLToPath(new URL(`../../${path}`, import.meta.url)));

export const site = (id, kind, lon, lat) => (
  { id, kind, lon, lat, storage_kg: 2000, ...kind === "fixed" ? { capacity_kg: 9000 } : {} }
);

export const smallCase = (sources, sites, rest = {}) =>
  buildCase({ settings: { name: "Test", default_density: 100 }, sources, sites, ...rest });

/** A plan made without the solver: every source sends its waste to the nearest plant. */
export function nearestPlan(study, scenario = "baseline") {
  const plants = study.sites.filter(({ kind }) => kind !== "storage");
  const flows = estimateWaste(study, scenario).map(({ kg }, i) => {
    const km = (plant) => greatCircleKm(study.sources[i], plant);
    const to = plants.reduce((best, plant) => km(plant) < km(best) ? plant : best).id;
    return { from: study.sources[i].id, to, leg: "collect", kg };
  });
  const sites = study.sites.map(({ id, kind }) => {
    const kg = flows.reduce((sum, flow) => sum + (flow.to === id ? flow.kg : 0), 0);
    const units = kind === "mobile" ? Math.ceil(kg / 1500) : 0;
    return { id, storage_open: false, plant_open: kg > 0, units, stored_kg: 0, treated_kg: kg };
  });
  return { scenario, status: "optimal", gap: 0, cost: 1, risk: 1, untreated_kg: 0, sites, flows };
}

export const select = (figure, selector) => [
  ...new DOMParser().parseFromString(figure.svg, "image/svg+xml").querySelectorAll(selector),
];

/** The texts in the figure's groups of that name. */
export const texts = (figure, group) =>
  select(figure, `[aria-label="${group}"] text`).map((node) => node.textContent);

export const noteOf = (figure) => texts(figure, "note").join(" ");

/** Where Plot put a dot or a text. */
export const positionOf = (node) =>
  node.hasAttribute("cx")
    ? [+node.getAttribute("cx"), +node.getAttribute("cy")]
    : node.getAttribute("transform").match(/-?[\d.]+/g).map(Number);

/** Fails if two placed labels overlap, or one leaves the figure or covers a round marker. */
export function assertLabelsClear(figure) {
  const boxes = select(figure, '[aria-label="labels"] text').map((node) => {
    const [text, [x, y]] = [node.textContent, positionOf(node)];
    const width = textWidth(text, 10.5);
    const shift = { start: 0, middle: 0.5, end: 1 }[node.getAttribute("text-anchor")];
    const left = x - shift * width;
    return { text, left, right: left + width, top: y - 5, bottom: y + 5 };
  });
  assert.ok(boxes.length > 0, "the figure has no labels");
  const dots = select(figure, '[aria-label="places"] circle').map((node) => {
    const [x, y] = positionOf(node);
    return { text: "a marker", left: x, right: x, top: y, bottom: y };
  });
  const width = +select(figure, "svg")[0].getAttribute("width");
  for (const [i, a] of boxes.entries()) {
    assert.ok(a.left >= 0 && a.right <= width && a.top >= 0, `${a.text} is clipped`);
    for (const b of [...boxes.slice(0, i), ...dots]) {
      const apart = a.right <= b.left || b.right <= a.left || a.bottom <= b.top ||
        b.bottom <= a.top;
      assert.ok(apart, `${a.text} covers ${b.text}`);
    }
  }
}
