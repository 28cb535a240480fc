"""Writes lib/publish/assets/report.docx: Pandoc's reference.docx, in the look of our reports.

    pandoc --print-default-data-file reference.docx | python3 packaging/word_styles.py
"""

import io
import re
import sys
import zipfile
from pathlib import Path

SANS = '<w:rFonts w:ascii="Calibri" w:hAnsi="Calibri" w:cs="Calibri"/>'
BLUE = '<w:color w:val="1F4E79"/>'
A4 = (
    '<w:sectPr><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1361" w:right="1247" '
    'w:bottom="1361" w:left="1247" w:header="709" w:footer="709" w:gutter="0"/></w:sectPr>'
)


def size(points):
    return f'<w:sz w:val="{round(2 * points)}"/>'


def space(before, after):
    return f'<w:spacing w:before="{20 * before}" w:after="{20 * after}"/>'


def rule(side):
    return f'<w:{side} w:val="single" w:sz="6" w:space="0" w:color="000000"/>'


def style(paragraph, text):
    return f"<w:pPr>{paragraph}</w:pPr><w:rPr>{text}</w:rPr>"


def heading(level, points, colour=""):
    paragraph = f'<w:keepNext/>{space(18 - 3 * level, 4)}<w:outlineLvl w:val="{level}"/>'
    return style(paragraph, f"{SANS}<w:b/>{colour}{size(points)}")


STYLES = {
    "Title": style(space(0, 6), f"{SANS}<w:b/>{size(22)}"),
    "Subtitle": style(space(0, 12), f'{SANS}<w:b w:val="0"/>{size(13)}'),
    "Heading1": heading(0, 15, BLUE),
    "Heading2": heading(1, 12.5),
    "Heading3": heading(2, 11),
    "BodyText": style(space(6, 6), ""),
    # The text of tables, and of lists without empty lines.
    "Compact": style(space(2, 2), SANS + size(9)),
    "Caption": style(space(8, 6), SANS + size(9)),
    "CaptionedFigure": style("<w:keepNext/>" + space(12, 0), ""),
    "Hyperlink": f"<w:rPr>{BLUE}</w:rPr>",
    # Quarto frames each figure in a table too, so only a heading row has rules.
    "Table": '<w:tblPr><w:tblCellMar><w:left w:w="60" w:type="dxa"/><w:right w:w="60" '
    'w:type="dxa"/></w:tblCellMar></w:tblPr><w:tblStylePr w:type="firstRow"><w:rPr><w:b/></w:rPr>'
    f'<w:tcPr><w:tcBorders>{rule("top")}{rule("bottom")}</w:tcBorders><w:vAlign w:val="bottom"/>'
    "</w:tcPr></w:tblStylePr>",
}


def restyled(xml):
    for name, properties in STYLES.items():
        pattern = rf'(<w:style [^>]*styleId="{name}".*?)(?:<w:(?:pPr|rPr|tblPr)\b.*?)?(</w:style>)'
        xml, count = re.subn(pattern, rf"\1{properties}\2", xml, count=1, flags=re.S)
        assert count, name
    serif = '<w:rFonts w:ascii="Cambria" w:hAnsi="Cambria"/>'
    default = f'<w:rPrDefault><w:rPr>{serif}{size(10.5)}<w:lang w:val="en-GB"/></w:rPr>'
    return re.sub(r"<w:rPrDefault>.*?</w:rPr>", default, xml, count=1, flags=re.S)


target = Path(__file__).parent / "../lib/publish/assets/report.docx"
source = zipfile.ZipFile(io.BytesIO(sys.stdin.buffer.read()))
with zipfile.ZipFile(target, "w") as out:
    for name in source.namelist():
        text = source.read(name).decode()
        if name == "word/styles.xml":
            text = restyled(text)
        if name == "word/document.xml":
            text = re.sub(r"<w:body>.*</w:body>", f"<w:body><w:p/>{A4}</w:body>", text, flags=re.S)
        out.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
