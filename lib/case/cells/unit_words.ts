/** The words that name units, in the languages that registers come in, with what each is worth. */

export type Words = Map<string, number>;

/** In lower case and without accents, as every list here is looked up. */
export function fold(text: string): string {
  return text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").normalize("NFC").toLowerCase();
}

export function words(...groups: [factor: number, spellings: string][]): Words {
  return new Map(
    groups.flatMap(([factor, list]) => fold(list).split(" ").map((word) => [word, factor])),
  );
}

const MILE_KM = 1.609344;
const POUND_KG = 0.45359237;

export const MASS = words(
  [
    1,
    "kg kgs kilo kilos kilogram kilograms kilogramm kilogramme kilogrammes kilogramos " +
    "quilos кг 千克 公斤 キログラム 킬로그램",
  ],
  [
    1000,
    "t tonne tonnes metricton metrictons tonnen tonelada toneladas tonnellate т тонн тонны " +
    "吨 公噸 噸 トン 톤",
  ],
  [1e6, "kt kilotonnes"],
  [0.001, "g gram grams gramm grammes gramos 克"],
  [POUND_KG, "lb lbs pound pounds"],
  [2000 * POUND_KG, "shortton shorttons uston ustons"],
  [2240 * POUND_KG, "longton longtons"],
);
export const EMITTED: Words = new Map(
  [...MASS].flatMap(([mass, kg]) => ["", "co2", "co2e", "co2eq"].map((gas) => [mass + gas, kg])),
);
export const DAY = words([
  1,
  "d j day daily diem tag jour día giorno dag dzień doba den gün hari сут сутки день 天 日 일 일일",
]);
export const TIME = new Map([
  ...DAY,
  ...words(
    [1 / 24, "h hr hour hourly stunde heure hora ora uur час 小时 時間 시간"],
    [
      7,
      "wk week weekly woche semaine semana settimana tydzień týden hafta vecka minggu " +
      "нед неделя неделю 周 週 주 주간",
    ],
    [14, "fortnight fortnightly"],
    [
      365 / 12,
      "mo mth month monthly monat mois mes mese maand miesiąc měsíc bulan мес месяц 月 월 월간",
    ],
    [365 / 4, "qtr quarter quarterly quartal trimestre квартал 季度 분기"],
    [
      365,
      "a y yr year yearly annum jahr an année año anno jaar rok år yıl " +
      "tahun год 年 년 연 연간",
    ],
  ),
]);
/** Adjectives of a period, which take many endings, by their stems. */
const ADJECTIVES = Object.entries({
  daily: "täglich journali[eè]r quotidien diari[oa] giornalier dagelijks harian dzienn günlük " +
    "суточн дневн",
  weekly: "weekly wöchentlich hebdomadair semana[li] settimanal wekelijks mingguan tygodniow " +
    "haftalık недельн",
  monthly: "monthly monatlich mensu[ae]l mensa[li] mensil maandelijks bulanan miesięczn měsíčn " +
    "aylık месячн",
  quarterly: "quarterly vierteljährlich trimestr(?:a[li]|iel) квартальн",
  yearly: "yearly jährlich ann?u[ae][li] annu[oai](?![a-z]) jaarlijks tahunan roczn ročn årlig " +
    "yıllık годов ежегодн",
}).map(([period, stems]) => ({
  period,
  pattern: new RegExp(
    `(?<!\\p{L})(?:еже|средне)?(?:${fold(stems).replaceAll(" ", "|")})\\p{L}{0,5}(?!\\p{L})`,
    "gu",
  ),
}));
export const LENGTH = words(
  [1, "km kms kilometre kilometres kilometer kilometers kilómetros км 公里 千米"],
  [0.001, "m metre metres meter meters metros metri м 米"],
  [MILE_KM, "mi mile miles meilen millas 英里"],
  [0.0003048, "ft foot feet"],
  [0.0009144, "yd yards"],
);
export const AREA = words(
  [1, "km2 qkm км2 平方公里 平方千米"],
  [0.01, "ha hectare hectares hektar hectárea га 公顷"],
  [1e-6, "m2 平方米"],
  [MILE_KM ** 2, "mi2 平方英里"],
  [MILE_KM ** 2 / 640, "acre acres"],
);
export const THINGS = words([
  1,
  "people person persons inhabitants inh residents pop capita staff workers fte bed beds " +
  "case cases patients active unit units count number no n # total einwohner ew hab habitants " +
  "habitantes abitanti ab jiwa orang чел 人 张 例 名 个 台 床 명",
]);
export const SCALES = words(
  [1e3, "k 000 000s 1000 1000s thousand thousands tsd tausend milliers ribu тыс 千 천"],
  [1e4, "10k 10000 10000s 104 tenthousand 万 萬"],
  [1e5, "100k 100000 lakh lakhs"],
  [1e6, "mn mio million millions millionen millones juta млн 106 百万"],
);
/** Measures that cannot be converted. A ton is 907, 1,000 or 1,016 kg, depending on the country. */
export const VAGUE = words([
  NaN,
  "ton tons mt mg oz ounces quintal quintals 斤 l litre litres liter liters litros m3 cbm cubic " +
  "gal gallons bags bins 升 立方米 days weeks months years hours hrs mins minute minutes " +
  "minuten seconds sec 分钟 % percent pct biannual incidence incidencia inzidenz prevalence",
]);
export const CURRENCIES = [
  "yuan cny rmb ¥ 元",
  "usd $ us$ dollar dollars",
  "eur € euro euros",
  "gbp £ pound pounds",
  "inr ₹ rupee rupees",
  "jpy ¥ yen 円",
];

/** "Per" in other languages. Each has other senses too. */
export const PER = words([1, "pro je par por al a na za op в за"]);
/** Words that change no unit. */
export const FILLER = words([1, "in en em x of total avg average mean net 均 平均 量"]);
/** Words that are units only where a unit is expected: "kg/a", but not "category A". */
export const ALSO_ORDINARY = words([
  1,
  "a an y d j h g m l k n e s w no mo mt mg mn ab ew tag dag den ora mes rok år sec gal т м " +
  "克 米 千 升 斤 일 주 월 년 연 천 104 106",
]);

/** Folds a text, with one spelling for units that are inflected, split or run together. */
export function respell(text: string): string {
  // A megagram is a tonne, and only its capital tells it from a milligram.
  const folded = fold(text.replace(/\bMg\b/g, "tonnes"))
    .replace(
      /\b(?:bi|semi|half|halb|zwei)[ -]?(?:ann?u|year|month|week|mens|jahr|woch)[a-z]*/g,
      "biannual",
    );
  return ADJECTIVES.reduce((all, { pattern, period }) => all.replace(pattern, period), folded)
    .replace(/\b10\^3\b/g, " thousand ")
    .replace(
      /(?<![a-z])(?:sq|square)[ ._]*(km|kilomet(?:er|re)s?|mi(?:les?)?|m|met(?:er|re)s?)(?![a-z])|sq(km|mi)$/g,
      (_, a, b) => {
        const length: string = a ?? b;
        return length[0] === "k" ? " km2" : length.startsWith("mi") ? " mi2" : " m2";
      },
    )
    .replace(/\b(km|mi|m)(?:les?)? ?\^?([23])\b/g, "$1$2")
    .replace(/\b(km|mi|m)(?:les?)? squared\b/g, "$12")
    .replace(/\b(km|mi)\^?[-−]2\b/g, "/$12")
    .replace(/[ ·.]([a-z]+)\^?[-−]1\b/g, (all, word) => TIME.has(word) ? `/${word}` : all)
    .replace(/\b(metric|short|long|us) (tons?)\b/g, "$1$2")
    .replace(/\bp\. ?a\b\.?|(?<=\b(?:kg|t|tonnes)) pa\b/g, "/year")
    .replace(/\btp([ayd])\b/g, "t/$1")
    .replace(/\b24 ?(?:h|hrs?|hours?)\b/g, "day")
    .replace(/(kg|lbs?|tonnes?|tons?)(?:per|p)?(day|d|yr|year|wk|week|month|mo)\b/g, " $1/$2")
    .replace(/(?<=waste)(?=kg|lbs?\b|ton)/g, " ")
    .replace(/\b(jahr|monat|woche|tag)(?:es|s|n)(?=[a-z]{4})/g, "/$1 ");
}
