/**
 * Writes XLSX. SheetJS packs the parts, but they are worded here, since its free edition writes no
 * bold header, frozen row or column format.
 */
import { Buffer } from "node:buffer";
import { sheetJs } from "../../case/formats/workbook.ts";

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATION = `${SCHEMAS}/officeDocument/2006/relationships`;
const [TEXT, BOLD] = [1, 2];

const font = (extra: string) => `<font>${extra}<sz val="11"/><name val="Calibri"/></font>`;
const STYLES = `<styleSheet ${MAIN}><fonts count="2">${font("")}${font("<b/>")}</fonts>` +
  '<fills count="2"><fill><patternFill patternType="none"/></fill>' +
  '<fill><patternFill patternType="gray125"/></fill></fills>' +
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>' +
  '<cellXfs count="3">' +
  [[0, 0], [49, 0], [49, 1]].map(([format, font]) =>
    `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`
  ).join("") +
  '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>';

/** Excel reads `_x0041_` as the letter A. That is how a control character, or such a text, is written. */
function escaped(text: string): string {
  return text.replace(
    /_(?=x[\da-f]{4}_)|(?![\t\n])[\p{Cc}\ufffe\uffff]/giu,
    (mark) => `_x${mark.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  ).replace(/[&<>"]/g, (mark) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" }[mark] ?? "&quot;"));
}

function sheetXml(
  rows: unknown[][],
  address: (r: number, c: number) => string,
  share: (text: string) => number,
): string {
  // In a column formatted as text, 007 and =A1 stay as they are even once the cell is edited.
  const columns = rows[0].map((_, c) => {
    const texts = rows.map((row) => row[c]).filter((value) => typeof value === "string");
    const width = Math.min(texts.reduce((most, text) => Math.max(most, text.length + 3), 13), 60);
    const isText = texts.length > 1 && rows.every((row) => typeof row[c] !== "number");
    return `<col min="${c + 1}" max="${c + 1}" width="${width}" customWidth="1" style="${
      isText ? TEXT : 0
    }"/>`;
  });
  const cell = (value: unknown, r: number, c: number) => {
    if (value === null || value === undefined || Number.isNaN(value)) return "";
    const start = `<c r="${address(r, c)}"`;
    if (typeof value === "boolean") return `${start} t="b"><v>${Number(value)}</v></c>`;
    if (Number.isFinite(value)) return `${start}><v>${value}</v></c>`;
    const text = value instanceof Date ? value.toISOString() : String(value);
    return `${start} s="${r === 0 ? BOLD : TEXT}" t="s"><v>${share(text)}</v></c>`;
  };
  return `<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">` +
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>' +
    (columns.length > 0 ? `<cols>${columns.join("")}</cols>` : "") + "<sheetData>" +
    rows.map((row, r) =>
      `<row r="${r + 1}">${row.map((value, c) => cell(value, r, c)).join("")}</row>`
    ).join("") +
    "</sheetData></worksheet>";
}

function relationships(targets: [type: string, path: string][]): string {
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">` +
    targets.map(([type, path], i) =>
      `<Relationship Id="rId${i + 1}" Type="${RELATION}/${type}" Target="${path}"/>`
    ).join("") +
    "</Relationships>";
}

/** A sheet for each title. Its first row is the header. No text becomes a formula. */
export async function xlsxBytes(sheets: Record<string, unknown[][]>): Promise<Uint8Array> {
  const { CFB, utils } = await sheetJs();
  const texts = new Map<string, number>();
  const share = (text: string) => texts.get(text) ?? texts.set(text, texts.size).size - 1;
  const parts: [type: string, path: string, xml: string][] = Object.values(sheets).map((
    rows,
    i,
  ) => [
    "worksheet",
    `worksheets/sheet${i + 1}.xml`,
    sheetXml(rows, (r, c) => utils.encode_cell({ r, c }), share),
  ]);
  const shared = [...texts.keys()].map((text) =>
    `<si><t xml:space="preserve">${escaped(text)}</t></si>`
  );
  parts.push(["styles", "styles.xml", STYLES], [
    "sharedStrings",
    "sharedStrings.xml",
    `<sst ${MAIN}>${shared.join("")}</sst>`,
  ]);
  const titles = Object.keys(sheets).map((title, i) =>
    `<sheet name="${escaped(title.replace(/[\\/?*:[\]]/g, " ").slice(0, 31))}" sheetId="${
      i + 1
    }" r:id="rId${i + 1}"/>`
  );
  const files = {
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      '<Default Extension="xml" ContentType="application/xml"/>' +
      [["sheet.main", "workbook.xml"], ...parts].map(([type, path]) =>
        `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`
      ).join("") + "</Types>",
    "_rels/.rels": relationships([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml":
      `<workbook ${MAIN} xmlns:r="${RELATION}"><bookViews><workbookView/></bookViews><sheets>${
        titles.join("")
      }</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationships(parts.map(([type, path]) => [type, path])),
    ...Object.fromEntries(parts.map(([, path, xml]) => [`xl/${path}`, xml])),
  };
  const zip = CFB.utils.cfb_new();
  for (const [path, xml] of Object.entries(files)) {
    CFB.utils.cfb_add(
      zip,
      path,
      Buffer.from(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${xml}`),
    );
  }
  return new Uint8Array(CFB.write(zip, { fileType: "zip", type: "buffer", compression: true }));
}
