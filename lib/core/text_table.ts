/** A table as aligned text. */

/** East Asian characters take two columns of a terminal. */
function width(text: string): number {
  return [...text].length +
    (text.match(/[\u2e80-\ua4cf\uac00-\ud7a3\uff00-\uff60]/g)?.length ?? 0);
}

/** Aligns rows under a header: the first `textColumns` to the left, the others to the right. */
export function textTable(header: string[], rows: string[][], textColumns = 1): string {
  const lines = [header, ...rows].map((row) => row.map((cell) => cell.replace(/\p{Cc}+/gu, " ")));
  const widths = header.map((_, c) =>
    lines.reduce((most, row) => Math.max(most, width(row[c])), 0)
  );
  lines.splice(1, 0, widths.map((size) => "-".repeat(size)));
  return lines.map((row) =>
    row.map((cell, c) => {
      const padding = " ".repeat(widths[c] - width(cell));
      return c < textColumns ? cell + padding : padding + cell;
    }).join("  ").trimEnd()
  ).join("\n");
}
