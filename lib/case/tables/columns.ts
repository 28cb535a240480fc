/** The columns of each table, and the other names that people give them. */
import type { Quantity } from "../cells/units.ts";
import type { TableName } from "../settings/setting_keys.ts";

export interface Column {
  name: string;
  /** Absent for text. */
  quantity?: Quantity;
  /** Both the column and each of its cells. */
  required?: boolean;
  /** Though the column is required. */
  mayBeEmpty?: boolean;
  /** Other names, the likeliest group first. Two headers of one group are ambiguous. */
  aliases: string[][];
  /** It means nothing, and is not read, without this other column. */
  needs?: string;
  /** Headers that may mean it, and so are not ignored in silence. */
  resembles?: RegExp;
  /** Cases older than it may hold a column of nearly its name, so that is a warning, not an error. */
  isLater?: boolean;
  /** It may be negative. */
  isSigned?: boolean;
}

function column(name: string, quantity: Quantity | undefined, ...aliases: string[]): Column {
  return { name, quantity, aliases: aliases.map((group) => group.split(" ")) };
}

const text = (name: string, ...aliases: string[]) => column(name, undefined, ...aliases);
const required = (column: Column): Column => ({ ...column, required: true });

const later = (name: string, quantity: Quantity, resembles: RegExp): Column => (
  { ...column(name, quantity), resembles, isLater: true }
);

const place = (ids: string, names: string): Column[] => [
  required(text("id", `${ids} facility_id 编号 编码 代码`, "code identifier", "objectid fid 序号")),
  text("name", `${names} facility_name 名称`, "label"),
  { ...column("lon", "longitude", "longitude lng long 经度", "x point_x"), isSigned: true },
  { ...column("lat", "latitude", "latitude 纬度", "y point_y"), isSigned: true },
  column("density", "density", "population_density pop_density 人口密度 密度"),
];

const waste = column(
  "waste_kg",
  "flow",
  "waste daily_waste medical_waste 废物量 医疗废物 医疗废物量 医疗废物产生量 产生量",
);
const source = text("source", "source_id 来源 产生点", "id district hospital 区县 医院");
const cases = column("cases", "count", "active_cases active patients 病例 病例数 现有病例");
const day = required(text("day", "date 日期 天"));

/** A timeline of running totals, as health authorities publish them. */
export const CUMULATIVE_COLUMNS: Column[] = [
  day,
  source,
  required(column("confirmed", "count", "cumulative_cases total_cases 累计确诊 确诊", "cases")),
  column("cured", "count", "recovered discharged 累计治愈 治愈"),
  column("dead", "count", "deaths died deceased 累计死亡 死亡"),
];

/** A timeline of the cases that are new on each day. A negative number is a correction. */
export const NEW_CASE_COLUMNS: Column[] = [day, source, {
  ...column(
    "new_cases",
    "count",
    "cases_new daily_cases daily_new_cases new_confirmed newly_confirmed 新增确诊 新增病例 新增",
    "new",
  ),
  isSigned: true,
}];

/** A network that the user gives: flows, or without `kg` assignments. */
export const FLOW_COLUMNS: Column[] = [
  required(
    text(
      "from",
      "from_id origin 起点",
      "source source_id 来源 产生点",
      "hospital district 医院 区县 id",
    ),
  ),
  required(
    text("to", "to_id destination 终点", "site site_id centre center target", "facility plant"),
  ),
  text("plant", "plant_id treatment_plant"),
  {
    ...column("kg", "flow", "waste_kg waste flow amount quantity weight 运量 重量 废物量"),
    resembles: /kg|ton|lb|load|mass|volume|share|percent|fraction|%|量/i,
  },
  text("leg"),
  text("scenario", "scenario_name scenario_id 情景 场景"),
  text("day", "date 日期 天"),
];

/** With a projected `crs`, these stand in for `lon` and `lat`. */
export const PLANAR_COLUMNS: Column[] = [
  {
    ...column(
      "lon",
      "planar",
      "easting east x point_x x_coord utm_x utm_e rechtswert",
      "longitude lng long 经度",
    ),
    isSigned: true,
  },
  {
    ...column(
      "lat",
      "planar",
      "northing north y point_y y_coord utm_y utm_n hochwert",
      "latitude 纬度",
    ),
    isSigned: true,
  },
];

export const COLUMNS: Record<TableName, Column[]> = {
  sources: [
    ...place(
      "source_id hospital_id district_id",
      "source_name hospital_name district_name 医院名称",
    ),
    waste,
    column("beds", "count", "bed bed_count number_of_beds num_beds total_beds 床位 床位数"),
    { ...column("population", "count", "pop inhabitants 人口 常住人口"), needs: "medical_staff" },
    {
      ...column(
        "medical_staff",
        "count",
        "medical_workers health_workers 医务人员 医护人员",
        "staff",
      ),
      needs: "population",
    },
  ],
  sites: [
    ...place("site_id", "site_name"),
    required(text("kind", "site_kind site_type 类型 类别", "type")),
    required(column("storage_kg", "stock", "storage storage_capacity 储存量 贮存量 储存能力")),
    column("capacity_kg", "flow", "capacity treatment_capacity daily_capacity 处置能力 处理能力"),
    {
      ...column("daily_cost", "dailyCost", "cost_per_day 日成本"),
      resembles: /^(?!.*(kg|ton|\/t)).*(cost|成本)/i,
    },
    {
      ...column("cost_per_kg", "costPerKg", "单位成本"),
      resembles: /(cost|price|成本).*(kg|ton|\/t)/i,
    },
    column("units", "count", "mobile_units 设备数"),
    text("status", "状态"),
    later("emissions_per_kg", "massPerKg", /emission|co[2₂]|carbon|排放/i),
    later("infection_probability", "share", /infection|感染/i),
    later("radius_km", "length", /radius|半径/i),
    later("max_units", "count", /(max|most).*units|units.*(max|limit)/i),
  ],
  scenarios: [
    required(text("scenario", "scenario_name situation 情景 场景")),
    source,
    cases,
    waste,
    column("probability", "share", "prob chance 概率"),
  ],
  distances: [
    required(text("from", "from_id origin 起点", "source")),
    required(text("to", "to_id destination 终点", "site target")),
    {
      ...column("km", "length", "distance distance_km dist 距离", "length"),
      required: true,
      mayBeEmpty: true,
    },
    column("exposed", "count", "exposed_population exposed_people exposure 暴露人口"),
  ],
  timeline: [day, source, cases, waste],
  roads: [
    required(
      text(
        "from",
        "from_id from_node from_node_id init_node start_node origin 起点",
        "source start u node1",
      ),
    ),
    required(
      text(
        "to",
        "to_id to_node to_node_id term_node end_node destination 终点",
        "target end v node2",
      ),
    ),
    required(column("km", "length", "length distance distance_km dist len 长度 距离")),
    {
      ...text(
        "one_way",
        "is_one_way einbahn einbahnstraße sens_unique sentido_único mão_única senso_unico " +
          "sentido_unico mao_unica eenrichting satu_arah одностороннее 单行 单向 一方通行",
      ),
      resembles:
        /(one|two|[12]).?way|direc|(?<![a-z])(dir|sens)(?![a-z])|sentido|richt|arah|направл|односторон|方向|单行/i,
    },
  ],
};
