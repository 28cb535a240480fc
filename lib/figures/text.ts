/** Measures, wraps and shortens text without a browser. */

// Helvetica's widths from space to tilde, in hundredths of an em. A viewer without the theme's
// font falls back to Helvetica or Arial, which are wider, so a layout made with these fits both.
// deno-fmt-ignore
const ASCII_WIDTHS = [
  28, 28, 36, 56, 56, 89, 67, 19, 33, 33, 39, 58, 28, 33, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56,
  56, 56, 28, 28, 58, 58, 58, 56, 102, 67, 67, 72, 72, 67, 61, 78, 72, 28, 50, 67, 56, 83, 72, 78,
  67, 78, 72, 67, 61, 72, 67, 94, 67, 67, 61, 28, 28, 28, 47, 56, 33, 56, 56, 50, 56, 56, 28, 56,
  56, 22, 22, 50, 22, 83, 56, 56, 56, 56, 33, 50, 28, 56, 50, 72, 50, 50, 50, 33, 26, 33, 58,
];

/** One line that XML allows: line breaks become spaces, other control characters are dropped. */
export function cleanText(text: string): string {
  return text.replace(/[\t\n\r\u2028\u2029]+/g, " ")
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu, "");
}

function emWidth(character: string): number {
  const code = character.codePointAt(0)!;
  if (code < 127) return (ASCII_WIDTHS[code - 32] ?? 0) / 100;
  if (/\p{M}/u.test(character)) return 0;
  if (code >= 0x1100 && !(code >= 0x1e00 && code < 0x2014)) return code > 0xffff ? 1.25 : 1;
  return /\p{Lu}/u.test(character) ? 0.78 : 0.6;
}

/** The width of one line, erring on the wide side. */
export function textWidth(text: string, fontSize: number): number {
  return [...text].reduce((ems, character) => ems + emWidth(character), 0) * fontSize;
}

/** The text, cut with an ellipsis if it is wider than `width`. */
export function shorten(text: string, width: number, fontSize: number): string {
  const line = cleanText(text);
  if (textWidth(line, fontSize) <= width) return line;
  let kept = "";
  for (const character of line) {
    if (textWidth(`${kept}${character}…`, fontSize) > width) break;
    kept += character;
  }
  return `${kept.trimEnd()}…`;
}

/** Lines no wider than `width`. A word too long for a line, or Chinese, breaks anywhere. */
export function wrap(text: string, width: number, fontSize: number): string[] {
  const lines = [""];
  for (const word of cleanText(text).trim().split(/(?= )/)) {
    for (const piece of textWidth(word, fontSize) > width ? [...word] : [word]) {
      const longer = lines.at(-1) + piece;
      if (lines.at(-1) && textWidth(longer, fontSize) > width) lines.push(piece.trimStart());
      else lines[lines.length - 1] = longer;
    }
  }
  return lines;
}

/** Shortens each text. Those that would then read alike keep their ends, and lose their middles. */
export function shortenApart(texts: string[], width: number, fontSize: number): string[] {
  const cut = texts.map((text) => shorten(text, width, fontSize));
  const reversed = (text: string): string => [...text].reverse().join("");
  return texts.map((text, i) => {
    if (!cut.some((other, j) => other === cut[i] && texts[j] !== text)) return cut[i];
    if (cut[i] === cleanText(text)) return cut[i];
    const end = reversed(shorten(reversed(text), width / 2, fontSize)).slice(1);
    return shorten(text, width - textWidth(end, fontSize), fontSize) + end;
  });
}
