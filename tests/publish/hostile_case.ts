import { folderWith } from "../case/fixtures.ts";

export const NAMES = {
  case: '<script>window.hacked = 1</script> {{< var x >}} "case" ```',
  scenario: "#panic() $x$ | </script> 疫情 @fig-no",
  fixed: '=HYPERLINK("x") <img src=x onerror="window.hacked=1">',
  cheap: "@SUM(A1) {{< include /x.md >}} 重庆 `code` *b*",
  mobile: "-2+3 ]#[ \\ _x0041_ & </table>",
  source: "+cmd|' /C' 渝中区 $$",
  assumption: "All of it is invented: <b>{{< var y >}}</b> ```",
};

const csv = (...rows) =>
  rows.map((row) => row.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(","))
    .join("\n");

/**
 * Names that are markup in some format, and ids that collide once cleaned for an LP file.
 *
 * Transport is free and riskless, so the plans can be worked out by hand. The cheap plant treats up
 * to 1,000 kg at 1 a kg among 1,000 people per km²; the safe one as much at 3 among 100; the mobile
 * site 200 kg at 10 among 2,000. Nothing costs anything to open. The baseline makes 600 kg, the
 * outbreak 2,100, and the flood 5,400, which is 3,200 too many.
 */
export function hostileCase(files = {}) {
  return folderWith({
    "case.toml": `name = ${JSON.stringify(NAMES.case)}
      currency = "$"
      assumptions = [${JSON.stringify(NAMES.assumption)}]
      transport = { cost_per_kg_km = 0, accident_rate_per_km = 0 }
      storage = { daily_cost = 0 }
      fixed = { daily_cost = 0 }
      mobile = { daily_cost = 0, cost_per_kg = 10, unit_capacity_kg = 100, max_units = 2, radius_km = 3 }`,
    "sources.csv": csv(
      ["id", "name", "lon", "lat", "density", "waste_kg"],
      ["007", NAMES.source, 106.55, 29.56, 900, 200],
      ["a b", "Clinic", 106.43, 29.6, 500, 100],
      ["a_b", "Clinic", 106.62, 29.78, 100, 100],
      ["a-b", "Clinic", 106.7, 29.5, 100, 100],
      ["医院".repeat(40), "Long", 106.3, 29.4, 100, 50],
      [`${"医院".repeat(40)}二`, "Longer", 106.35, 29.45, 100, 50],
    ),
    "sites.csv": csv(
      ["id", "name", "kind", "lon", "lat", "density", "storage_kg", "capacity_kg", "cost_per_kg"],
      ["F[1]", NAMES.cheap, "fixed", 106.5, 29.49, 1000, 0, 1000, 1],
      ["F(1)", NAMES.fixed, "fixed", 106.8, 29.8, 100, 0, 1000, 3],
      ["=e1: <= 5", NAMES.mobile, "mobile", 106.3, 29.66, 2000, 0, "", ""],
    ),
    "scenarios.csv": csv(
      ["scenario", "source", "waste_kg"],
      [NAMES.scenario, "007", 1700],
      ["flood", "007", 5000],
    ),
    ...files,
  });
}

/** Of a kg treated among one person per km²: probability × π × radius². */
export const UNIT_RISK = 0.0007 * Math.PI * 9;

/** Two sources with roads and no coordinates, one plant, and so one plan. */
export const unmappedCase = (files = {}) =>
  folderWith({
    "case.toml": "default_density = 100",
    "sources.csv": "id,waste_kg\nH1,100\nH2,50",
    "sites.csv": "id,kind,storage_kg,capacity_kg\nF1,fixed,500,200",
    "distances.csv": "from,to,km\nH1,F1,10\nH2,F1,20",
    ...files,
  });
