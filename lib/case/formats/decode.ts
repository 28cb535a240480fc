// deno-lint-ignore-file no-import-prefix -- an older project's import map lacks these names
/** Bytes to text. An encoding that had to be guessed is always told. */
import { Buffer } from "node:buffer";
import { type Problems, quote, Unreadable } from "../problems.ts";

const REMEDY = 'Save it as UTF-8, or name its encoding in case.toml: encoding = "big5" under ' +
  "[input], for example.";

function attempt(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (!(error instanceof RangeError)) return undefined;
    throw new Unreadable(`${quote(encoding)} is not an encoding that can be read.`, REMEDY);
  }
}

/** By its byte-order mark or, for UTF-16 without one, by the zero beside each ASCII character. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.subarray(0, 2000);
  const zeros = [0, 1].map((side) => start.filter((byte, i) => !byte && i % 2 === side).length);
  if (Math.max(...zeros) <= start.length / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** The names that Python, Windows and Excel give to encodings, as `TextDecoder` knows them. */
function standardName(encoding: string): string {
  const name = encoding.toLowerCase().replace(/[-_ ]/g, "");
  if (name.startsWith("utf8")) return "utf-8";
  const others = new Map(Object.entries({
    cp936: "gbk",
    cp932: "shift_jis",
    cp949: "euc-kr",
    cp950: "big5",
    cp65001: "utf-8",
    cp874: "windows-874",
    cp88591: "windows-1252",
    latin1: "windows-1252",
    utf16: "utf-16le",
  }));
  return others.get(name) ?? encoding;
}

/** GBK or Windows-1252, by how their bytes fall. This works on a single name, where statistics cannot. */
function plainGuess(bytes: Uint8Array): string | undefined {
  const western = attempt(bytes, "windows-1252") ?? "";
  // Everyday Chinese has both bytes of a character above 0xA0; an accent stands among ASCII.
  const high = western.match(/[^\0-\x7f]/g)?.length ?? 0;
  const paired = 2 * (western.match(/[\xa1-\xf7][\xa1-\xfe]/g)?.length ?? 0);
  // Most of it is in GBK's first level, where Cyrillic read in pairs is not.
  const common = 2 * (western.match(/[^\0-\x7f]./g)?.filter((pair) => pair < "\xd8").length ?? 0);
  const chinese = paired >= 0.7 * high && common >= 0.4 * high
    ? attempt(bytes, "gb18030")
    : undefined;
  // "ção" is valid GBK too, but leaves a lone character inside a Latin word.
  if (chinese && /[^\0-\x7f]{2}|(?<![a-z])[^\0-\x7f]/.test(chinese)) return "GBK";
  return /[^\0-\x7f]{4}|[\x80-\x9f]|[ÂÃ][\xa1-\xbf]/.test(western) ? undefined : "Windows-1252";
}

const sampleOf = (text = "") => text.match(/[^\s,;"]{0,20}[^\0-\x7f][^\s,;"]{0,20}/)?.[0] ?? "";

/** What chardet calls an encoding, and the one that Windows writes in its place. */
const SUPERSETS = new Map(Object.entries({
  "GB18030": "GBK",
  "ISO-8859-1": "Windows-1252",
  "windows-1252": "Windows-1252",
  "ISO-8859-9": "windows-1254",
}));

/** The likeliest encoding, if any is likely, and the others that can read the bytes. */
async function guess(bytes: Uint8Array): Promise<{ best?: string; others: string[] }> {
  const { analyse } = await import("npm:chardet@2.2.0");
  // Digits and English headers would drown the few cells that tell.
  const start = Buffer.from(bytes.subarray(0, 1e6)).toString("latin1");
  const telling = start.split(/[,;\t\r\n]/).filter((cell) => /[^\0-\x7f]/.test(cell)).join(" ");
  const matches = analyse(Buffer.from(telling.slice(0, 20_000), "latin1"))
    .map(({ name, confidence }) => ({ name: SUPERSETS.get(name) ?? name, confidence }))
    .filter(({ name, confidence }) =>
      confidence > 0 && !/^(UTF|ASCII|ISO.2022)/.test(name) &&
      /^[^\x80-\x9f]+$/.test(attempt(bytes, name) ?? "")
    );
  const plain = plainGuess(bytes);
  const [top] = matches;
  const lead = top
    ? top.confidence - (matches.find(({ name }) => name === plain)?.confidence ?? 0)
    : 0;
  // Names are too short to tell Latin alphabets apart, unless Windows-1252 puts a sign inside a word.
  const garbled = /[a-z][£¥³¹¼¾¿±¶][a-z]|[£¥][a-zó]/.test(attempt(bytes, "windows-1252") ?? "");
  const isLatin = /125[024]|8859-2/.test(top?.name ?? "");
  const needed = plain === "GBK" || (plain && !garbled) ? (isLatin ? Infinity : 40) : 15;
  // UTF-8 with a few broken bytes is in no other encoding.
  const broken =
    /[^\0-\x7f\ufffd]{2}[^]*[^\0-\x7f\ufffd]{2}|[a-z][à-ÿ]/.test(new TextDecoder().decode(bytes)) &&
    isLatin;
  const best = lead >= needed && !broken ? top.name : plain;
  const rivals = matches.filter(({ name, confidence }) =>
    name !== best && confidence >= top.confidence / 2
  );
  return { best, others: [...new Set(rivals.map(({ name }) => name))].slice(0, 4) };
}

export async function decode(
  bytes: Uint8Array,
  file: string,
  declared: string | undefined,
  problems: Problems,
): Promise<string> {
  const marked = markedEncoding(bytes);
  const encoding = marked ?? standardName(declared ?? "utf-8");
  let text = attempt(bytes, encoding);
  if (text === undefined) {
    if (marked ?? declared) throw new Unreadable(`is not valid ${encoding} text.`, REMEDY);
    // case.toml cannot name its own encoding.
    const resave = file.endsWith(".toml") ? "Save it as UTF-8." : undefined;
    const { best, others } = await guess(bytes);
    const readings = others.map((name) => `${name} gives ${quote(sampleOf(attempt(bytes, name)))}`);
    const choice = readings.length > 0 ? ` ${readings.join(", ")}.` : "";
    if (!best) {
      const row = new TextDecoder().decode(bytes).split("\ufffd")[0].split("\n").length;
      throw new Unreadable(
        `is not UTF-8, and its encoding cannot be told.${choice}`,
        resave ?? REMEDY,
        row,
      );
    }
    text = attempt(bytes, best === "GBK" ? "gb18030" : best)!;
    problems.warn(
      { file },
      `is not UTF-8. It was read as ${best}, which gives ${quote(sampleOf(text))}.${choice}`,
      resave ??
        `If that reads rightly, set encoding = "${best}" under [input] in case.toml. If not, name the right one there.`,
    );
  } else if (declared && !marked && (attempt(bytes, "utf-8") ?? text) !== text) {
    problems.warn(
      { file },
      `was read as ${declared}, as case.toml says, but it looks like UTF-8.`,
      "If its names come out garbled, remove the encoding from case.toml.",
    );
  }
  // Old exporters pad the end with zeros or Ctrl-Z.
  let end = text.length;
  while (end > 0 && "\0\x1a".includes(text[end - 1])) end--;
  text = text.slice(0, end);
  if (text.includes("\0")) throw new Unreadable("is not text in a known encoding.", REMEDY);
  return text;
}
