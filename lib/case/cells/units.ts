/** Units written in a header or beside a value. One that is not listed here is refused. */

export type Quantity =
  | "longitude"
  | "latitude"
  | "flow"
  | "stock"
  | "count"
  | "density"
  | "length"
  | "dailyCost"
  | "costPerKg"
  | "massPerKg"
  | "share";

type Words = Map<string, number>;

function words(...groups: [factor: number, spellings: string][]): Words {
  return new Map(groups.flatMap(([factor, list]) => list.split(" ").map((word) => [word, factor])));
}

const MILE_KM = 1.609344;
// "ton" is left out: it is 907, 1,000 or 1,016 kg, depending on the country.
const MASS = words(
  [1, "kg kgs kilo kilos kilogram kilograms 千克 公斤"],
  [1000, "t tonne tonnes metricton metrictons 吨"],
  [0.001, "g gram grams 克"],
  [0.45359237, "lb lbs pound pounds"],
);
const EMITTED: Words = new Map(
  [...MASS].flatMap(([mass, kg]) => ["", "co2", "co2e", "co2eq"].map((gas) => [mass + gas, kg])),
);
const DAY = words([1, "d day 天 日"]);
const TIME = new Map([
  ...DAY,
  ...words(
    [1 / 24, "h hr hour 小时"],
    [7, "wk week 周"],
    [365 / 12, "mo month 月"],
    [365, "a y yr year annum 年"],
  ),
]);
const LENGTH = words(
  [1, "km kms kilometre kilometres kilometer kilometers 公里 千米"],
  [0.001, "m metre metres meter meters 米"],
  [MILE_KM, "mi mile miles"],
);
const AREA = words(
  [1, "km2 sqkm squarekm squarekilometre squarekilometer 平方公里 平方千米"],
  [0.01, "ha hectare 公顷"],
  [MILE_KM ** 2, "mi2 sqmi sqmile squaremile"],
);
const THINGS = words([
  1,
  " people person persons inhabitants inh residents pop capita staff workers fte bed beds " +
  "case cases patients active unit units count number no n # total 人 张 例 名 个 台",
]);
const CURRENCIES = [
  "yuan cny rmb ¥ 元",
  "usd $ us$ dollar dollars",
  "eur € euro euros",
  "gbp £ pound pounds",
  "inr ₹ rupee rupees",
  "jpy ¥ yen 円",
];
const SCALES = words(
  [1, ""],
  [1e3, "k 000 000s 1000 1000s thousand thousands 千"],
  [1e4, "10k 10000 10000s 104 tenthousand 万"],
  [1e6, "mn million millions 106 百万"],
);
const DEGREES = " ° deg degree degrees dd decimal decimaldegrees wgs84 epsg4326 度";

/** The names of the case's own currency. No other can be converted. */
function money(currency: string): Words {
  const name = currency.toLowerCase().replace(/\s/g, "");
  return words([
    1,
    ` ${name} ${CURRENCIES.find((list) => list.split(" ").includes(name)) ?? name}`,
  ]);
}

function degrees(plus: string, minus: string): Words {
  const spell = (side: string) =>
    DEGREES.split(" ").flatMap((unit) => [unit + side, unit + side[0]]).join(" ");
  return words([1, DEGREES], [1, spell(plus)], [-1, spell(minus)]);
}

function grammar(quantity: Quantity, currency: string): [top: Words, bottom?: Words] {
  switch (quantity) {
    case "longitude":
      return [degrees("east", "west")];
    case "latitude":
      return [degrees("north", "south")];
    case "flow":
      return [MASS, TIME];
    case "stock":
      return [MASS, DAY];
    case "count":
      return [THINGS];
    case "density":
      return [THINGS, AREA];
    case "length":
      return [LENGTH];
    case "dailyCost":
      return [money(currency), TIME];
    case "costPerKg":
      return [money(currency), MASS];
    case "massPerKg":
      return [EMITTED, MASS];
    case "share":
      return [words([1, " fraction share 0-1"], [0.01, "% percent pct"])];
  }
}

export const EXPECTED_UNIT: Record<Quantity, string> = {
  longitude: "degrees",
  latitude: "degrees",
  flow: "kg/day",
  stock: "kg",
  count: "ones",
  density: "people/km²",
  length: "km",
  dailyCost: "the case's currency a day",
  costPerKg: "the case's currency a kg",
  massPerKg: "kg CO₂e a kg",
  share: "fractions of 1",
};

/** Words that betray a unit other than the model's. */
export const OTHER_UNITS =
  /\b(t|tonnes?|tons?|lbs?|pounds|mi|miles?|met(re|er)s|thousands?|millions?|10k|annual|(year|month|week)(ly)?)\b|[吨万年月]/gi;

/** What to multiply by to reach the model's unit, or nothing if `unit` is not understood. */
export function unitFactor(unit: string, quantity: Quantity, currency: string): number | undefined {
  const [top, bottom] = grammar(quantity, currency);
  const [above, below, ...rest] = unit.normalize("NFKC").toLowerCase().replaceAll("_", " ")
    .replace(/^(in|x|×)\s*(?=[\d ]|\b)/, "").replace(/\bper\b|\ba(?= \w)|每/g, "/")
    .replace(/[\s.,:^'’]/g, "").split("/");
  const per = below === undefined ? 1 : bottom?.get(below);
  if (per === undefined || rest.length > 0) return undefined;
  // "(km²)" over a density, or "(day)" over a cost, names only the divisor.
  if (below === undefined && quantity !== "flow" && bottom?.get(above) === 1) return 1;
  for (const [scale, times] of SCALES) {
    const factor = above.startsWith(scale) ? top.get(above.slice(scale.length)) : undefined;
    if (factor !== undefined) return times * factor / per;
  }
}
