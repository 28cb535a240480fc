/** A table as LaTeX, with booktabs' rules. */
import { total } from "../../core/sums.ts";
import { textWidth } from "../../figures/text.ts";
import { Markdown, oneLine, type Prose, WORD_JOINER } from "../save/markdown.ts";
import type { Column } from "../save/table.ts";

/** More rows than this do not fit a page. */
const PAGE_ROWS = 42;
/** The text's width in LaTeX's article class, in ems of its type. */
const PAGE_EMS = 34;

const pairsOf = (characters: string, commands: string, form: (command: string) => string) =>
  commands.split(" ").map((command, i) => [[...characters][i], form(command)]);

/** What TeX reads as markup, and the signs of our tables that pdfLaTeX has no glyph for. */
const SIGNS: Record<string, string> = Object.fromEntries([
  ...[..."#$%&_{}"].map((sign) => [sign, `\\${sign}`]),
  // After the end of a row or a rule, these would be read as its argument.
  ...[..."[]*"].map((sign) => [sign, `{${sign}}`]),
  ...pairsOf(
    "\\~^<>|`",
    "backslash asciitilde asciicircum less greater bar asciigrave",
    (name) => `\\text${name}{}`,
  ),
  ["−", "$-$"],
  ...pairsOf(
    "∞×·≤≥≈≠→αβγδεηθκλμπρστφωΔΣΩ",
    "infty times cdot leq geq approx neq to alpha beta gamma delta varepsilon eta theta kappa " +
      "lambda mu pi rho sigma tau varphi omega Delta Sigma Omega",
    (name) => `$\\${name}$`,
  ),
  ["–", "--"],
  ["—", "---"],
  ["\u00a0", "~"],
  [WORD_JOINER, ""],
]);

function escaped(text: string): string {
  const plain = (run: string): string => run.normalize("NFKC").replace("−", "$-$");
  return oneLine(text).replace(/[⁰¹²³⁴-⁹⁺⁻]+|[₀-₉]+|-(?=-)|./gu, (found, at, whole) => {
    if (/[⁰¹²³⁴-⁹⁺⁻]/.test(found)) return `\\textsuperscript{${plain(found)}}`;
    if (/[₀-₉]/.test(found)) return `\\textsubscript{${plain(found)}}`;
    if (found === '"') return /^$|[\s([]/.test(whole[at - 1] ?? "") ? "``" : "''";
    return found === "-" && whole[at + 1] === "-" ? "-{}" : SIGNS[found] ?? found;
  });
}

/** Of Markdown, formulas, bold, italics and code carry over. */
function latex(prose: Prose): string {
  if (!(prose instanceof Markdown)) return escaped(prose);
  const parts = /\\([\W_])|(\$[^$]+\$)|\*\*(.+?)\*\*|\*(.+?)\*|`(.+?)`|[^\\$*`]+|./g;
  return oneLine(prose.source).replace(parts, (text, sign, formula, bold, italic, code) => {
    if (code) return `\\texttt{${escaped(code)}}`;
    if (bold ?? italic) {
      return `\\text${bold ? "bf" : "it"}{${latex(new Markdown(bold ?? italic))}}`;
    }
    return formula ?? escaped(sign ?? text);
  });
}

/** A float, or over several pages a longtable. Its first line names the packages that it needs. */
export function latexTable(
  columns: Column[],
  { caption, label, note }: { caption?: Prose; label: string; note?: Prose },
): string {
  const row = (cells: Prose[]): string => `${cells.map(latex).join(" & ")} \\\\`;
  const head = ["\\toprule", row(columns.map((column) => column.label)), "\\midrule"];
  const body = columns[0].cells.map((_, r) => row(columns.map(({ cells }) => cells[r])));
  const layout = columns.map(({ align, widthPercent }) =>
    widthPercent ? `p{\\dimexpr ${widthPercent / 100}\\linewidth-2\\tabcolsep}` : align[0]
  ).join("");
  const ems = total(
    columns,
    ({ label, cells, widthPercent }) =>
      widthPercent
        ? PAGE_EMS * widthPercent / 100
        : [label, ...cells].reduce((most, cell) => Math.max(most, textWidth(`${cell}`, 1)), 0) +
          1.2,
  );
  const title = caption ? [`\\caption{${latex(caption)}}\\label{${label}}`] : [];
  const foot = note
    ? [`\\par\\smallskip{\\footnotesize\\raggedright\\noindent ${latex(note)}\\par}`]
    : [];
  const [isLong, isWide] = [body.length > PAGE_ROWS, ems > PAGE_EMS];
  const tabular = [
    `\\begin{tabular}{${layout}}`,
    ...head,
    ...body,
    "\\bottomrule",
    "\\end{tabular}",
  ];
  const size = ems > 1.6 * PAGE_EMS ? "tiny" : ems > 1.3 * PAGE_EMS ? "scriptsize" : "footnotesize";
  const lines = isLong
    ? [
      `\\begingroup${isWide ? `\\${size}\\setlength{\\tabcolsep}{2pt}` : ""}`,
      `\\begin{longtable}{${layout}}`,
      ...title.map((line) => `${line} \\\\`),
      ...[...head, "\\endfirsthead", ...head, "\\endhead", "\\bottomrule", "\\endfoot", ...body],
      "\\end{longtable}",
      "\\endgroup",
      ...foot,
    ]
    : [
      "\\begin{table}[htbp]",
      "\\centering",
      ...title.map((line) => `${line}\\smallskip`),
      ...isWide
        ? [
          "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%",
          ...tabular.with(-1, "\\end{tabular}}"),
        ]
        : tabular,
      ...foot,
      "\\end{table}",
    ];
  const text = lines.join("\n");
  const packages = ["booktabs", ...isLong ? ["longtable"] : isWide ? ["graphicx"] : []];
  const script = /\p{sc=Han}/u.test(text)
    ? " For the Chinese, use XeLaTeX and \\usepackage{ctex}."
    : "";
  return `% Needs \\usepackage{${packages}}.${script}\n${text}\n`;
}
