"""Writes the files in this folder with other programs than those that read them.

All hold the invented sources of ../fixtures.ts. It needs LibreOffice, and
`pip install openpyxl xlsxwriter pyshp pyproj shapely pyarrow`.
"""
import datetime, json, os, subprocess, zipfile
import openpyxl, openpyxl.chart, openpyxl.comments, openpyxl.worksheet.table
import pyarrow, pyarrow.parquet, pyproj, shapefile, shapely, shapely.affinity, xlsxwriter

os.chdir(os.path.dirname(os.path.abspath(__file__)))
HEADER = ["id", "name", "lon", "lat", "density", "waste_kg"]
ROWS = [
    ["007", "General", 106.55, 29.56, 9000, 1200.5],
    ["H2", "North, East", 106.43, 29.6, 5200, 850],
    ["H3", "Clinic", 106.62, 29.78, 1400, 0],
]


def convert(file, *kinds):
    for kind in kinds:
        subprocess.run(["soffice", "--headless", "--convert-to", kind, file], check=True)


# A title, comments, a table, a chart on its own sheet, and tonnes by format.
book = openpyxl.Workbook()
sheet = book.active
sheet.title = "Datos"
for row in [["Hospitales"], HEADER[:5] + ["waste"], *[r[:5] + [r[5] / 1000] for r in ROWS]]:
    sheet.append(row)
for cell in sheet["F"][2:]:
    cell.number_format = '0.000" t/día"'
sheet["F2"].comment = openpyxl.comments.Comment("Pesado", "Oficina")
sheet.add_table(openpyxl.worksheet.table.Table(displayName="T", ref="A2:F5"))
chart = openpyxl.chart.PieChart()
chart.add_data(openpyxl.chart.Reference(sheet, 6, 3, 6, 5))
book.create_chartsheet().add_chart(chart)
book.save("dressed.xlsx")
convert("dressed.xlsx", "xls", "ods")

# Dates from 1904, across the top, with a Chinese built-in format.
book = xlsxwriter.Workbook("dates.xlsx", {"date_1904": True})
sheet = book.add_worksheet()
sheet.write_row(1, 0, ["H2", 5, 3])
sheet.write(0, 0, "source")
for i, style in enumerate([31, "d-mmm-yy"]):
    sheet.write_datetime(0, i + 1, datetime.date(2020, 2, 28 + i), book.add_format({"num_format": style}))
book.close()
convert("dates.xlsx", "xls", "ods")


def yard(lon, lat, crs):
    """A square with a square hole off its middle, whose centroid is at the point."""
    x, y = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(lon, lat)
    shape = shapely.box(0, 0, 900, 900).difference(shapely.box(100, 100, 400, 400))
    return shapely.affinity.translate(shape, x - shape.centroid.x, y - shape.centroid.y)


# Polygons in a Gauss-Krüger zone, with Chinese fields in GBK.
with shapefile.Writer("yards", encoding="gbk") as layer:
    for name in ["编号", "名称"]:
        layer.field(name, "C", 20)
    for name in ["人口密度", "WASTE_KG"]:
        layer.field(name, "N", 12, 2)
    for id, name, lon, lat, density, kg in ROWS:
        layer.record(id, name, density, kg)
        layer.shape(yard(lon, lat, 4544).__geo_interface__)
open("yards.prj", "w").write(pyproj.CRS(4544).to_wkt("WKT1_ESRI"))
open("yards.cpg", "w").write("936")
with zipfile.ZipFile("yards.zip", "w", zipfile.ZIP_DEFLATED) as archive:
    for kind in ["shp", "shx", "dbf", "prj", "cpg"]:
        archive.write(f"yards.{kind}", f"导出/Yards.{kind.upper()}")
os.remove("yards.shx")

columns = {name: [row[i] for row in ROWS] for i, name in enumerate(HEADER) if i not in (2, 3)}
for file, packing, meta, shapes in [
    ("yards", "zstd", {"encoding": "WKB", "crs": pyproj.CRS(32648).to_json_dict()}, [yard(r[2], r[3], 32648).wkb for r in ROWS]),
    ("points", "snappy", {"encoding": "point"}, [{"x": r[2], "y": r[3]} for r in ROWS]),
]:
    geo = {"version": "1.1.0", "primary_column": "geom", "columns": {"geom": {**meta, "geometry_types": []}}}
    table = pyarrow.table({**columns, "geom": shapes}).replace_schema_metadata({"geo": json.dumps(geo)})
    pyarrow.parquet.write_table(table, f"{file}.parquet", compression=packing)
pyarrow.parquet.write_table(
    pyarrow.table({**{n: [r[i] for r in ROWS] for i, n in enumerate(HEADER)}, "photo": [b"\xff"] * 3}), "bytes.parquet"
)
